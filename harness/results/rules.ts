/**
 * The version of the rules that judge a run and measure its figures. Raise it when the same behaviour of a subject would
 * get another verdict or figure. Rows of different versions are never ranked together.
 */
export const RULES_VERSION = 3;

/** Of a row or a run. Those of version 1 do not record it. */
export function rulesOf({ rulesVersion }: { rulesVersion?: number | undefined }): number {
  return rulesVersion ?? 1;
}
