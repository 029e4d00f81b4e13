import type { Fault } from "../../../receiver/serving/faults.ts";
import type { Flags } from "./flags.ts";
import { ALL } from "./values.ts";

interface FaultShare {
  fault: Fault;
  share: number;
}

export function faultShares(flags: Flags): FaultShare[] {
  const shares: FaultShare[] = [
    { fault: { kind: "throttle" }, share: flags.throttle ?? 0 },
    { fault: { kind: "error-500" }, share: flags.error500 ?? 0 },
    { fault: { kind: "error-503" }, share: flags.error503 ?? 0 },
    { fault: { kind: "reset" }, share: flags.reset ?? 0 },
  ];
  const rest = shares.reduce((left, { share }) => left - share, ALL);
  if (flags.slow) shares.push({ fault: { kind: "slow", delayMs: flags.slow }, share: flags.slowShare ?? rest });
  return shares.filter(({ share }) => share > 0);
}

/** Spaces faults evenly: at 10% in total, every tenth write gets one. Smooth weighted round-robin picks its kind. */
export function spaceEvenly(shares: FaultShare[]): () => Fault | undefined {
  const total = shares.reduce((sum, { share }) => sum + share, 0);
  const turns = shares.map((entry) => ({ ...entry, credit: 0 }));
  let due = 0;
  return () => {
    due += total;
    if (due < ALL) return undefined;
    due -= ALL;
    for (const turn of turns) turn.credit += turn.share;
    const next = turns.reduce((best, turn) => (turn.credit > best.credit ? turn : best));
    next.credit -= total;
    return next.fault;
  };
}

/** Throttles writes over the per-second quota. Only the other writes count towards the faults' shares. */
export function withQuota(perSecond: number, next: () => Fault | undefined): () => Fault | undefined {
  let second = 0;
  let writes = 0;
  return () => {
    const now = Math.floor(Date.now() / 1000);
    writes = now === second ? writes + 1 : 1;
    second = now;
    return writes > perSecond ? { kind: "throttle" } : next();
  };
}
