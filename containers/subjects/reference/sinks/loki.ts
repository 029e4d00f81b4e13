import type { Config, Output } from "../config.ts";
import { ownTimeMs } from "../own-time.ts";
import { batchingSink } from "./batching.ts";
import { httpClient } from "./post.ts";
import { persist } from "./retry.ts";

/** No two entries have the same nanosecond, and a resent one keeps its own, so Loki drops only resends. */
export async function open(config: Config): Promise<Output> {
  const { sink } = config;
  const client = await httpClient(sink);
  const tenantOf = (line: string) => (sink.features.includes("tenants") && /tenant=(\w+)/.exec(line)?.[1]) || "";
  let entries = 0;

  function push(tenant: string, values: string[]): Promise<void> {
    const body = `{"streams":[{"stream":{"job":"reference"},"values":[${values.join(",")}]}]}`;
    const headers = { "content-type": "application/json", ...(tenant && { "x-scope-orgid": tenant }) };
    return persist(async () => {
      const { status, answer } = await client(sink.path, headers, body);
      if (status !== 204) console.error(`status ${status}: ${answer}`);
      return status === 204 || status === 400;
    });
  }

  return batchingSink(sink, {
    mostItems: Number.POSITIVE_INFINITY,
    mostBytes: 2 ** 20,
    wrap(line) {
      const bytes = Buffer.byteLength(line);
      if (bytes > sink.destination.limits.eventBytes) return undefined;
      const nanos = `${ownTimeMs(config, line) ?? Date.now()}${String(entries++ % 1e6).padStart(6, "0")}`;
      return [{ tenant: tenantOf(line), value: `["${nanos}",${JSON.stringify(line)}]` }, bytes];
    },
    async send(items) {
      for (const tenant of new Set(items.map((item) => item.tenant))) {
        await push(
          tenant,
          items.flatMap((item) => (item.tenant === tenant ? item.value : [])),
        );
      }
    },
  });
}
