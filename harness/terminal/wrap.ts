import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";

/** The width on screen of the widest line. */
export function widthOf(lines: string[]): number {
  return lines.reduce((widest, line) => Math.max(widest, stringWidth(line)), 0);
}

/**
 * Wraps at spaces, and cuts a word that is too wide by itself, unless it may be a path or a URL. The first line starts
 * with `prefix`, and the others are indented to match it.
 */
export function wrap(text: string, width: number, prefix = ""): string {
  const margin = stringWidth(prefix);
  const room = width - margin;
  const fit = (line: string, hard: boolean) =>
    widthOf([line]) <= room ? line : wrapAnsi(line, room, { hard }).split("\n");
  const lines = text
    .split("\n")
    .flatMap((line) => fit(line, false))
    .flatMap((line) => fit(line, !line.includes("/")));
  return prefix + lines.join(`\n${" ".repeat(margin)}`);
}

/** Joins pieces with a separator, and breaks the line only between pieces, unless one is too wide by itself. */
export function flow(pieces: string[], separator: string, width: number): string[] {
  const lines: string[] = [];
  for (const piece of pieces.filter(Boolean)) {
    const joined = `${lines.at(-1)}${separator}${piece}`;
    if (lines.length > 0 && stringWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(...wrap(piece, width).split("\n"));
  }
  return lines;
}
