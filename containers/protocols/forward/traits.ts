import { sources as tcp } from "../tcp/traits.ts";
import type { SourceTraits } from "../traits.ts";

export const TAG = "weir";
/** The key under which Docker's and FireLens's log drivers put a line. */
export const LINE_KEY = "log";

export const sources = {
  forward: {
    family: tcp.tcp.family,
    transport: "requests",
    variables: { tag: TAG },
    acknowledges: true,
    carriesText: true,
    sendsLines: true,
  },
} satisfies Record<string, SourceTraits>;
