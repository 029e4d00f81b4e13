/**
 * The version of the rules that judge a run and measure its figures. Raise it when the same behaviour of a subject would
 * get another verdict or figure. Rows of different versions are never ranked together.
 */
export const RULES_VERSION = 3;
