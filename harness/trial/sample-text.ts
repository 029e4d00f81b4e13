import type { TrialRecord } from "./run-trial.ts";

/** The words after which a reason quotes a log, an error or what the receiver got, up to its end. */
const QUOTE =
  /(?: Its last lines:\n| The receiver (?:refused it|got [^:]*): |(?<=^The \w+ failed): |(?<=^Internal error): |\n)[\s\S]*/;
const LEFT_OUT = "What it said is not stored, as it may quote the sample.";

export function withoutQuote(reason: string): string {
  const unquoted = reason.replace(QUOTE, "");
  return unquoted === reason ? reason : `${unquoted.replace(/\.?$/, ".")} ${LEFT_OUT}`;
}

/**
 * Takes all quoted text out of a run that was made with a user's sample, as results get published. A subject can quote
 * a line in any form, so none is searched for. The quotes go to `lastLines`, which only the terminal shows.
 */
export function withoutSampleText(record: TrialRecord): TrialRecord {
  const { run } = record;
  const example = run.examples.find(({ received }) => received !== undefined);
  const quotes = [
    ...run.reasons.map((reason) => QUOTE.exec(reason)?.[0].replace(/^:/, "").trim()),
    example?.expected && `expected: ${example.expected}`,
    example?.received && `received: ${example.received}`,
    record.lastLines,
  ];
  return {
    ...record,
    run: {
      ...run,
      reasons: run.reasons.map(withoutQuote),
      died: run.died && withoutQuote(run.died),
      examples: run.examples.map(({ expected: _expected, received: _received, ...rest }) => rest),
    },
    lastLines: run.verdict === "pass" ? undefined : quotes.filter(Boolean).join("\n"),
  };
}
