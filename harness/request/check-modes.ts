// The flags that make `check` size a config, or compare two, in place of a search.
import { parseDuration, parseRate, within } from "../../containers/common/units.ts";
import type { Catalog } from "../catalog/catalog.ts";
import { checkLicense } from "../catalog/license.ts";
import { parseWord } from "../catalog/parameters.ts";
import { CALM_RATE } from "../check/planner.ts";
import type { CheckRequest } from "../check/request.ts";
import { type Named, targetOf } from "../check/target.ts";
import { STDIN } from "../deployment/read.ts";
import { UsageError } from "../errors.ts";
import type { CheckFlags } from "./check-options.ts";
import { readFlag } from "./flags.ts";
import { parseProgram } from "./run-request.ts";

const USUAL_OUTAGE_MS = 600_000;
/** With its start and its catching up, such a run takes about 2 minutes. */
const MEASURED_OUTAGE_MS = 60_000;

const compares = (flags: CheckFlags) =>
  [flags.against, flags.againstVersion, flags.againstBinary].some((flag) => flag !== undefined);

export function checkModes(config: string | undefined, flags: CheckFlags): void {
  const sizes = flags.outage !== undefined || (flags.rate !== undefined && !compares(flags));
  const modes = [
    flags.case !== undefined && "--case",
    sizes && (flags.outage ? "--outage" : "--rate"),
    compares(flags) && "--against",
  ].filter(Boolean);
  if (modes.length > 1)
    throw new UsageError(`${modes.join(" and ")} each take the place of the search. Give one of them.`);
  if (flags.against !== undefined && config === undefined)
    throw new UsageError("--against needs the new config too: harness check NEW --against OLD.");
  if (flags.against === STDIN && [config, flags.sample?.at(-1)].includes(STDIN))
    throw new UsageError("only one thing can come from stdin.");
  if (compares(flags) && flags.against === undefined && config === STDIN)
    throw new UsageError("a config from stdin can be read only once. Save it to a file.");
}

export function rateAndSizing(flags: CheckFlags, forMs: number | undefined): Pick<CheckRequest, "rate" | "sizing"> {
  const rate = readFlag("--rate", flags.rate, within(parseRate, 10, "1M"));
  const outageMs = readFlag("--outage", flags.outage, within(parseDuration, "5s", "7d"));
  if (compares(flags) || (rate === undefined && outageMs === undefined)) return { rate };
  const [askedSeconds, mostSeconds] = [outageMs ?? USUAL_OUTAGE_MS, forMs ?? MEASURED_OUTAGE_MS].map((ms) =>
    Math.ceil(ms / 1000),
  ) as [number, number];
  return { rate, sizing: { rate: rate ?? CALM_RATE, askedSeconds, mostSeconds } };
}

/** The old side has the new one's program, unless it is another shipper, or is given a version or a program of its own. */
export function againstOf(
  catalog: Catalog,
  flags: CheckFlags,
  named: Named,
  own: Pick<CheckRequest, "target" | "choice">,
): CheckRequest["against"] {
  if (!compares(flags)) return undefined;
  const target = flags.against === undefined ? own.target : targetOf(catalog, { ...named, config: flags.against });
  checkLicense(target.subject, flags.acceptLicense);
  const version = readFlag("--against-version", flags.againstVersion, parseWord);
  const binary = readFlag("--against-binary", flags.againstBinary, parseProgram);
  const isSameProgram = target.subject.name === own.target.subject.name && !version && !binary;
  return { target, choice: isSameProgram ? own.choice : { version, binary, outputs: own.choice.outputs } };
}
