/** What the steps of a trial put into the subject's input or its buffer, and that is no event. It may be passed on. */
export type Stray = "header" | "zeros" | "cutRecord" | "unendedLine";

/** Longer than the 1,000 or 1,024 bytes by which several shippers tell files apart. */
export const FILE_HEADER = `#Fields: ${Array.from({ length: 110 }, (_, index) => `column-${index + 100}`).join(" ")}`;
/** The last output of a container that dies. */
export const UNENDED_LINE = "the container died before it could end this li";

const LEADING_ZEROS = /^\0+/;

/** Whether a text with no marker is one of these. */
export const IS_STRAY: Record<Stray, (text: string) => boolean> = {
  header: (text) => text === FILE_HEADER,
  zeros: (text) => text !== "" && text.replace(LEADING_ZEROS, "") === "",
  cutRecord: (text) => text !== "" && "weir-".startsWith(text.replace(/(?<=^weir-)[0-9a-f-]*|(?<!\0)\0+$/g, "")),
  unendedLine: (text) => text.endsWith(UNENDED_LINE),
};

/** A subject may leave the zero bytes before a line in place, and may take a stray line for a further line of a record. */
export function withoutStrays(text: string, strays: Stray[]): string {
  const further = strays.includes("unendedLine") && text.endsWith(`\n${UNENDED_LINE}`);
  const own = further ? text.slice(0, -UNENDED_LINE.length - 1) : text;
  return strays.includes("zeros") ? own.replace(LEADING_ZEROS, "") : own;
}
