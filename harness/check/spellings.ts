/** A text in one spelling. `starts` has the place in the original of each of its characters, and of its end. */
export interface Spelling {
  text: string;
  starts: number[];
}

const ESCAPE =
  /(?:%[0-9a-f]{2})+|(?:\\x[0-9a-f]{2})+|\\u\{[0-9a-f]{1,5}\}|\\u[0-9a-f]{4}|\\.|&#\d{1,5};|&#x[0-9a-f]{1,4};|&(?:amp|lt|gt|quot|apos);/gi;
const NAMED: Record<string, string> = {
  "\\n": "\n",
  "\\r": "\r",
  "\\t": "\t",
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&apos;": "'",
};
/** As in JSON inside a JSON log line. */
const MOST_LAYERS = 3;

function meaningOf(escaped: string): string {
  if (/^(%|\\x.)/i.test(escaped)) return Buffer.from(escaped.replace(/%|\\x/gi, ""), "hex").toString();
  const [, hex, decimal] = /^(?:\\u\{?|&#x)([0-9a-f]+)|^&#(\d+)/i.exec(escaped) ?? [];
  if (hex || decimal) return String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(decimal));
  return NAMED[escaped] ?? escaped.slice(1);
}

function respelt(from: Spelling, pattern: RegExp, replace: (match: string) => string): Spelling {
  const starts: number[] = [];
  let copied = 0;
  const copyUpTo = (end: number) => {
    while (copied < end) starts.push(from.starts[copied++] as number);
  };
  const text = from.text.replace(pattern, (match: string, index: number) => {
    copyUpTo(index);
    const replacement = replace(match);
    for (let at = 0; at < replacement.length; at++) starts.push(from.starts[index] as number);
    copied += match.length;
    return replacement;
  });
  copyUpTo(from.starts.length);
  return { text, starts };
}

/** The text as it is, and with each layer of escapes undone. All are in lower case, with one space for any blanks. */
export function spellingsOf(text: string): Spelling[] {
  const layers = [{ text, starts: Array.from({ length: text.length + 1 }, (_, index) => index) }];
  for (const layer of layers) {
    if (layers.length <= MOST_LAYERS && layer.text.search(ESCAPE) >= 0) layers.push(respelt(layer, ESCAPE, meaningOf));
  }
  return layers.map((layer) =>
    respelt(layer, /[^\S\n]+|[\p{Lu}\p{Lt}]/gu, (match) => (match.trim() === "" ? " " : match.toLowerCase())),
  );
}
