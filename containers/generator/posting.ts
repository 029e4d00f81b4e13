import { Client as Connection } from "undici";
import { type Client, Refused, RequestSender, type Wrap } from "./requests.ts";
import { type Address, BATCH } from "./source.ts";

/** The path of every POST, or what gives each request its method and its path. */
type Line = string | (() => { method: "PUT"; path: string });

function httpClient({ host, port }: Address, line: Line, headers: Record<string, string>): Client {
  // A subject may hold a request for as long as it likes. Sending it again would make duplicates.
  const connection = new Connection(`http://${host}:${port}`, { headersTimeout: 0, bodyTimeout: 0 });
  return {
    async request(body) {
      const { method, path } = typeof line === "string" ? { method: "POST", path: line } : line();
      const answer = await connection.request({ method, path, headers, body });
      await answer.body.dump({ limit: Number.MAX_SAFE_INTEGER });
      if (answer.statusCode >= 300) throw new Refused(`HTTP ${answer.statusCode}`);
    },
    close: () => void connection.close(),
  };
}

export function posting(address: Address, line: Line, headers: Record<string, string>, wrap?: Wrap) {
  const sender = () => new RequestSender(address, () => httpClient(address, line, headers), wrap);
  return { chunk: BATCH, sender };
}
