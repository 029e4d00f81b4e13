const NAMES = [
  "hardware",
  "view",
  "family",
  "case",
  "work",
  "metric",
  "profile",
  "runtime",
  "rules",
  "show",
  "source",
  "sink",
  "volume",
  "line",
  "subject",
  "row",
  "theme",
] as const;

/** Everything that a visitor can choose. It lives in the URL, and an unknown value falls back to the default. */
export type Choices = { [Name in (typeof NAMES)[number]]?: string } & { hide: string[] };

export function parseChoices(search: string): Choices {
  const query = new URLSearchParams(search);
  return {
    ...Object.fromEntries(NAMES.map((name) => [name, query.get(name) ?? undefined])),
    hide: query.getAll("hide"),
  };
}

export function formatChoices(choices: Choices): string {
  const pairs = [...NAMES.map((name) => [name, choices[name] ?? ""]), ...choices.hide.map((name) => ["hide", name])];
  return `?${new URLSearchParams(pairs.filter(([, value]) => value))}`;
}
