import type { RequestListener } from "node:http";

/** Takes any request, and keeps nothing. */
export const open = (): RequestListener => (request, response) => request.resume().on("end", () => response.end());
