import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { Sha256 } from "@smithy/core/checksum";
import { SignatureV4 } from "@smithy/signature-v4";
import { Refusal } from "../../receiver/serving/refusal.ts";

export interface Keys {
  accessKeyId: string;
  secretAccessKey: string;
}

/** Checks the signature of the next chunk of a body, or of its trailer, which covers all before it. Throws a Refusal. */
export type ChunkVerifier = (kind: "chunk" | "trailer", sha256: string, signature: string) => Promise<void>;

const FIELDS =
  /Credential=([^/]+)\/(\d{8}\/([\w-]+)\/([\w-]+)\/aws4_request), *SignedHeaders=([\w;:-]+), *Signature=(\w+)$/;
const SKEW_MS = 15 * 60_000;
const MISMATCH =
  "The request signature we calculated does not match the signature you provided. " +
  "Check your AWS Secret Access Key and signing method. Consult the service documentation for details.";

const sha256Of = (chunks: Buffer[]) =>
  chunks.reduce((hash, chunk) => hash.update(chunk), createHash("sha256")).digest("hex");

function invalidSignature(message: string): Refusal {
  return new Refusal(403, "badSignature", message, { type: "InvalidSignatureException" });
}

/** Node reads a header's bytes as Latin-1, and the library hashes text as UTF-8. HTTP/2 has another name for the host. */
function headerValue({ rawHeaders, headers }: IncomingMessage, name: string): string {
  const values = rawHeaders.filter((_, at) => at % 2 === 1 && rawHeaders[at - 1]?.toLowerCase() === name);
  const value = values.length === 0 && name === "host" ? `${headers[":authority"] ?? ""}` : values.join(",");
  return Buffer.from(value, "latin1")
    .toString()
    .replace(/[ \t]+/g, " ");
}

/** Signs exactly the headers that the client signed. The library's own `sign` would add some and remove others. */
class ExactHeaderSigner extends SignatureV4 {
  async signatureOf(request: IncomingMessage, headerNames: string[], bodyHash: string, date: Date, scope: string) {
    const { url = "", method = "" } = request;
    const [path = ""] = url.split("?", 1);
    const parameters = new URLSearchParams(url.slice(path.length));
    const query = Object.fromEntries([...parameters.keys()].map((name) => [name, parameters.getAll(name)]));
    const headers = Object.fromEntries(headerNames.map((name) => [name, headerValue(request, name)]));
    const target = { method, protocol: "", hostname: "", path, query, headers };
    const canonical = this.createCanonicalRequest(target, headers, bodyHash);
    const text = await this.createStringToSign(this.formatDate(date).longDate, scope, canonical, "AWS4-HMAC-SHA256");
    return this.sign(text, { signingDate: date });
  }

  chunkVerifier(date: Date, scope: string, seed: string): ChunkVerifier {
    let previous = seed;
    return async (kind, sha256, signature) => {
      const [algorithm, ...hashes] = kind === "chunk" ? ["PAYLOAD", sha256Of([]), sha256] : ["TRAILER", sha256];
      const lines = [`AWS4-HMAC-SHA256-${algorithm}`, this.formatDate(date).longDate, scope, previous, ...hashes];
      previous = await this.sign(lines.join("\n"), { signingDate: date });
      if (previous !== signature) throw invalidSignature(MISMATCH);
    };
  }
}

/** Throws a Refusal unless these keys signed this request, with this hash for its body. Any region will do. */
export async function verifyHeaders(keys: Keys, request: IncomingMessage, bodyHash: string): Promise<ChunkVerifier> {
  const [, keyId, scope = "", region = "", service = "", names = "", signature = ""] =
    FIELDS.exec(request.headers.authorization ?? "") ?? [];
  if (keyId !== keys.accessKeyId) {
    const message = "The security token included in the request is invalid.";
    throw new Refusal(403, "unknownAccessKey", message, { type: "UnrecognizedClientException" });
  }
  const stamp = String(request.headers["x-amz-date"] ?? request.headers.date);
  const date = new Date(stamp.replace(/^(\d{4})(\d\d)(\d\dT\d\d)(\d\d)(\d\dZ)$/, "$1-$2-$3:$4:$5"));
  if (Number.isNaN(date.getTime())) throw invalidSignature("A signed request needs a valid X-Amz-Date header.");
  if (Math.abs(date.getTime() - Date.now()) > SKEW_MS)
    throw invalidSignature(`Signature expired: ${stamp} is more than 15 min. from ${new Date().toISOString()}`);
  // S3 alone signs a path as it is sent.
  const uriEscapePath = service !== "s3";
  const signer = new ExactHeaderSigner({ credentials: keys, region, service, sha256: Sha256, uriEscapePath });
  if (signature !== (await signer.signatureOf(request, names.split(";"), bodyHash, date, scope)))
    throw invalidSignature(MISMATCH);
  return signer.chunkVerifier(date, scope, signature);
}

export async function verifySignature(keys: Keys, request: IncomingMessage, rawBodyChunks: Buffer[]): Promise<void> {
  await verifyHeaders(keys, request, sha256Of(rawBodyChunks));
}
