import type { IncomingMessage } from "node:http";
import { Refusal } from "../../receiver/serving/refusal.ts";

const SIGV4 =
  /^AWS4-HMAC-SHA256 +Credential=[^/,\s]+\/\d{8}\/[\w-]+\/([\w-]+)\/aws4_request, *SignedHeaders=[\w;:-]+, *Signature=[0-9a-f]{64}$/;

/** The service for which a request has a well-formed signature. That is not verified here: it says nothing of limits. */
export function signedService({ headers }: IncomingMessage): string | undefined {
  return SIGV4.exec(headers.authorization ?? "")?.[1];
}

export function illFormed(service: string): Refusal {
  const message = `The Authorization header is not well-formed SigV4 for the service ${service}.`;
  return new Refusal(403, "badSignature", message, { type: "IncompleteSignatureException" });
}

export function requireSignature(request: IncomingMessage, service: string): void {
  if (signedService(request) === service) return;
  if (request.headers.authorization !== undefined) throw illFormed(service);
  const type = "MissingAuthenticationTokenException";
  throw new Refusal(403, "noCredentials", "Missing Authentication Token", { type });
}
