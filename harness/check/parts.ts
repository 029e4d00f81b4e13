// Which of a config's inputs and outputs were checked, and why the others were not.
import type { Part } from "../formats/config.ts";
import type { CheckedPart } from "./answer.ts";
import type { FedInput } from "./layout/inputs.ts";
import type { LineFate } from "./survey/lines.ts";
import { checkedRoutes, type UserConfig } from "./target.ts";

export interface Parts {
  inputs: CheckedPart[];
  outputs: CheckedPart[];
  /** The names of the inputs that reach no output. */
  unrouted: string[];
  /** Those that make the outcome incomplete. */
  open: (CheckedPart & { role: "input" | "output" })[];
}

const isNamedBy = (ignored: string[], { name, kind }: Pick<Part, "name" | "kind">) =>
  ignored.includes(name) || ignored.includes(kind);

const NO_LOGS = "it carries no logs";
const NO_OUTPUT = "it reaches no output";
const ONLY_UNCHECKED = "it reaches only outputs that cannot be checked";

interface Known {
  ignored: string[];
  hide(label: string): string;
  /** Of a sample's lines. */
  fates?: LineFate[] | undefined;
  /** Why no part was checked. */
  whyNone?: string | undefined;
}

export function partsOf(userConfig: UserConfig, { ignored, hide, fates, whyNone }: Known): Parts {
  const { layout, routes } = userConfig;
  const checked = checkedRoutes(userConfig);

  function whySilent(feeds: FedInput[]): string {
    if (!fates) return "none of Weir's lines came through it. Give --sample with lines that it takes";
    return fates.some(({ input, arrivals }) => arrivals.length > 0 && feeds.some(({ name }) => name === input))
      ? "its filters drop the lines of the sample once Weir's marker is at their end, so they cannot be counted"
      : "no line of the sample came through it";
  }

  function whyNotInput({ name, isRouted }: Part & { isRouted: boolean }): string | undefined {
    const feeds = userConfig.inputs.filter(({ parts }) => parts.includes(name));
    const quiet = feeds.filter((feed) => !routes.some(({ input }) => input === feed.name));
    if (layout.unfed.has(name)) return layout.unfed.get(name);
    // A sender's tag is Weir's own guess, so one that works is enough.
    const isTelling = (feed: FedInput) =>
      feed.tag === undefined || quiet.length === feeds.length || !quiet.includes(feed);
    const refusal = userConfig.refused?.find(({ input }) =>
      feeds.some((feed) => feed.name === input && isTelling(feed)),
    );
    if (refusal)
      return `${refusal.output} refused its events with no fault, by the rule ${refusal.rule}${fates ? "" : ". If your lines have another form, give them with --sample"}`;
    if (quiet.length === feeds.length) return isRouted ? whySilent(quiet) : NO_OUTPUT;
    const lacking = quiet.find(isTelling);
    if (lacking) return `at ${lacking.name}, ${whySilent([lacking])}`;
    return checked.some(({ input }) => feeds.includes(input)) ? undefined : ONLY_UNCHECKED;
  }

  function whyNotOutput({ name }: Part): string | undefined {
    if (checked.some(({ output }) => output.parts.includes(name))) return undefined;
    return layout.unserved.get(name) ?? "no event reached it. If it takes only some lines, give those with --sample";
  }

  const describe =
    <P extends Part>(whyNot: (part: P) => string | undefined) =>
    (part: P): CheckedPart => {
      const reason = (part.hasNoLogs ? NO_LOGS : (whyNot(part) ?? whyNone)) ?? null;
      const { name, kind, label } = part;
      return {
        name,
        kind,
        label: label ? hide(label) : null,
        checked: reason === null,
        reason,
        ignored: reason !== null && isNamedBy(ignored, part),
      };
    };
  const [inputs, outputs] = [
    layout.config.inputs.map(describe(whyNotInput)),
    layout.config.outputs.map(describe(whyNotOutput)),
  ];
  const isOpen = ({ reason, ignored: isIgnored }: CheckedPart) =>
    reason !== null && !isIgnored && ![NO_LOGS, NO_OUTPUT, ONLY_UNCHECKED].includes(reason);
  return {
    inputs,
    outputs,
    unrouted: inputs.filter((input) => input.reason === NO_OUTPUT && !input.ignored).map(({ name }) => name),
    open: [
      ...inputs.filter(isOpen).map((part) => ({ ...part, role: "input" as const })),
      ...outputs.filter(isOpen).map((part) => ({ ...part, role: "output" as const })),
    ],
  };
}
