import { server } from "../../../containers/protocols/kafka/server.ts";
import { loadCatalog } from "../../catalog/catalog.ts";
import { RunError } from "../../errors.ts";
import { localServer } from "../program/java-server.ts";
import { dockerRuntime, prepareSubject } from "../select.ts";
import { quiet } from "./quiet.ts";

function reasonFrom(attempt: Promise<unknown>): Promise<string | undefined> {
  return attempt.then(
    () => undefined,
    (error) => (error instanceof RunError ? error.message : Promise.reject(error)),
  );
}

/** For `skipIfMissing`: why no Docker engine can be used, if none can. */
export function engineMissing(): Promise<string | undefined> {
  return reasonFrom(dockerRuntime());
}

/** For `skipIfMissing`: why this host cannot run a Kafka broker, if it cannot. Downloads it where it is not yet. */
export function kafkaMissing(): Promise<string | undefined> {
  return reasonFrom(localServer(server, quiet));
}

let tenzirReason: Promise<string | undefined> | undefined;

/** For `skipIfMissing`: why Tenzir is not available, if it is not. Downloads it into the cache where it is not yet. */
export function tenzirMissing(): Promise<string | undefined> {
  const tenzir = loadCatalog().subjects.find(({ name }) => name === "tenzir");
  tenzirReason ??= reasonFrom(prepareSubject(tenzir, {}, "process", quiet));
  return tenzirReason;
}
