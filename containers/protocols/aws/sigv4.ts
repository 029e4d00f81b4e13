import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { Sha256 } from "@smithy/core/checksum";
import { SignatureV4 } from "@smithy/signature-v4";
import { Refusal } from "../../receiver/serving/refusal.ts";

export interface Keys {
  accessKeyId: string;
  secretAccessKey: string;
}

const FIELDS = /Credential=([^/]+)\/(\d{8}\/([\w-]+)\/logs\/aws4_request), *SignedHeaders=([\w;-]+), *Signature=(\w+)$/;
const SKEW_MS = 15 * 60_000;
const MISMATCH =
  "The request signature we calculated does not match the signature you provided. " +
  "Check your AWS Secret Access Key and signing method. Consult the service documentation for details.";

function invalidSignature(message: string): Refusal {
  return new Refusal(403, "badSignature", message, { type: "InvalidSignatureException" });
}

/** Signs exactly the headers that the client signed. The library's own `sign` would add some and remove others. */
class ExactHeaderSigner extends SignatureV4 {
  async signatureOf(request: IncomingMessage, headerNames: string[], body: Buffer[], date: Date, scope: string) {
    const url = request.url ?? "";
    const [path = ""] = url.split("?", 1);
    const parameters = new URLSearchParams(url.slice(path.length));
    const query = Object.fromEntries([...parameters.keys()].map((name) => [name, parameters.getAll(name)]));
    // Node reads a header's bytes as Latin-1, and the library hashes text as UTF-8.
    const valueFor = (name: string) => Buffer.from(request.headersDistinct[name]?.join(",") ?? "", "latin1").toString();
    const headers = Object.fromEntries(headerNames.map((name) => [name, valueFor(name).replace(/[ \t]+/g, " ")]));
    const bodyHash = body.reduce((hash, chunk) => hash.update(chunk), createHash("sha256")).digest("hex");
    const target = { method: "POST", protocol: "", hostname: "", path, query, headers };
    const canonical = this.createCanonicalRequest(target, headers, bodyHash);
    const text = await this.createStringToSign(this.formatDate(date).longDate, scope, canonical, "AWS4-HMAC-SHA256");
    return this.sign(text, { signingDate: date });
  }
}

/** Throws a Refusal unless these keys signed this request and body. Any region will do. */
export async function verifySignature(keys: Keys, request: IncomingMessage, rawBodyChunks: Buffer[]): Promise<void> {
  const [, keyId, scope = "", region = "", names = "", signature] =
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
  const signer = new ExactHeaderSigner({ credentials: keys, region, service: "logs", sha256: Sha256 });
  if (signature !== (await signer.signatureOf(request, names.split(";"), rawBodyChunks, date, scope)))
    throw invalidSignature(MISMATCH);
}
