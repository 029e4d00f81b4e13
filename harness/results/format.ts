import { formatCount, plural } from "../../containers/common/counts.ts";
import { DEFAULT_VARIANT, type RowIdentity } from "./identity.ts";
import type { Params } from "./schema.ts";

export const UNKNOWN = "-";

export { formatCount, plural };

/** Three significant digits, or the whole number from 100 up. */
export function formatFigure(figure: number): string {
  return figure >= 99.95 ? formatCount(figure) : figure.toFixed(figure >= 9.995 ? 1 : 2);
}

export function formatCompact(count: number): string {
  return count.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 }).replace("K", "k");
}

export const megabytes = (bytes: number) => formatFigure(bytes / 1e6);
export const percent = (share: number) => `${Math.round(share * 100)}%`;

export function formatDuration(ms: number): string {
  if (ms < 10_000) return `${Number((ms / 1000).toFixed(1))} s`;
  const seconds = Math.round(ms / 1000);
  const [large, small, ...units] =
    seconds < 3600
      ? [Math.floor(seconds / 60), seconds % 60, "min", "s"]
      : [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, "h", "min"];
  return [large && `${large} ${units[0]}`, small && `${small} ${units[1]}`].filter(Boolean).join(" ");
}

/** A reason, as a sentence of its own. */
export const sentence = (text: string) => text.replace(/^it(?=s?\b)/, "It").replace(/\.?\s*$/, ".");

export function formatParams(params: Params): string {
  return Object.entries(params)
    .map(([name, value]) => `${name}=${value}`)
    .join(" ");
}

export function subjectLabel(subject: string, variant: string): string {
  return variant === DEFAULT_VARIANT ? subject : `${subject}/${variant}`;
}

/** A name that is unique among the rows of one file. */
export function rowName({ case: name, subject, variant, params, profile, runtime, provenance }: RowIdentity): string {
  const what = [name, subjectLabel(subject, variant), formatParams(params)].join(" ").trim();
  const version = provenance.subjectVersion === null ? "" : `, version ${provenance.subjectVersion}`;
  return `${what}, ${profile}, ${runtime}${version}`;
}

export function indent(text: string, by = "  "): string {
  return text.replace(/^(?=.)/gm, by);
}

/** One word of a shell command. */
export const quoted = (word: string) => (/^[\w./:=@,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
