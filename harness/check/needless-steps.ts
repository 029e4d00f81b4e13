// The steps that fit a source and a sink, and that this shipper or this config gives nothing to act on.
import { isIP } from "node:net";
import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import type { Job } from "../plan/pipeline.ts";
import { whyUnsupported } from "../plan/support.ts";
import type { StepName } from "../steps/index.ts";
import type { FedInput } from "./layout/inputs.ts";
import type { Layout } from "./layout/layout.ts";
import type { ServedOutput } from "./layout/outputs.ts";

/** Why, by the step's name. */
export type Needless = Partial<Record<StepName, string>>;

const unless = (isMet: unknown, why: string, ...names: StepName[]): Needless =>
  isMet ? {} : Object.fromEntries(names.map((name) => [name, why]));

const NO_RELOAD = "it has no reload";
const NO_STATE = "it keeps no files that Weir can reach";

export function needlessForTemplate(subject: Subject, job: Job): Needless {
  const has = (feature: Job["features"][number]) => whyUnsupported(subject, { ...job, features: [feature] }) === null;
  return {
    ...unless(has("reload"), NO_RELOAD, "sighup"),
    ...unless(has("tls"), "its template has no TLS", "renew-certificate"),
    ...unless(sourceTraits(job.source).transport === "files", NO_STATE, "disk-full"),
  };
}

export function needlessForConfig(
  { config, sandbox, stateDirs }: Layout,
  routes: { input: FedInput; output: ServedOutput }[],
): Needless {
  const isNamed = ({ listener, sink }: ServedOutput) =>
    !sinkTraits(sink).server && listener.hosts.some((host) => !isIP(host) && Object.hasOwn(sandbox.hosts, host));
  const hasOwnCa = sandbox.keyFiles.some((path) => !path.includes("/serviceaccount/"));
  const tailsOneFile = routes.some(({ input }) => input.files?.name?.includes("*") === false);
  return {
    ...unless(config.reloads, NO_RELOAD, "sighup"),
    ...unless(
      routes.some(({ output }) => isNamed(output)),
      "no output is called by a name",
      "address-change",
      "dns-down",
    ),
    ...unless(hasOwnCa && routes.some(({ output }) => output.listener.tls), "it names no CA file", "renew-certificate"),
    ...unless(stateDirs.all.length > 0, NO_STATE, "power-cut"),
    ...unless(stateDirs.separate.length > 0, NO_STATE, "disk-full"),
    ...unless(!tailsOneFile, "an input tails one file, by its name", "turnover"),
  };
}
