import type { IncomingMessage } from "node:http";
import { Refusal } from "../../receiver/serving/refusal.ts";
import { illFormed, signedService } from "../aws/authorization.ts";
import type { AccountView } from "./endpoint.ts";

export function authenticate(request: IncomingMessage, { token, takesAnyToken }: AccountView): "bearer" | "sigv4" {
  const header = request.headers.authorization;
  if (header === undefined) {
    const type = "MissingAuthenticationTokenException";
    throw new Refusal(401, "noCredentials", "Missing Authentication Token", { type });
  }
  if (token && header === `Bearer ${token}`) return "bearer";
  if (takesAnyToken && /^Bearer \S/.test(header)) return "bearer";
  if (signedService(request) === "logs") return "sigv4";
  if (header.startsWith("AWS4-")) throw illFormed("logs");
  const message = "Authentication failed: Please make sure your API Key is valid.";
  throw new Refusal(401, "badToken", message, { type: "AccessDeniedException" });
}
