/** Room for the marker, a few bytes of text and the closing tag. */
export const MIN_EVENT_BYTES = 48;
export const MAX_EVENT_BYTES = 2 ** 21;
export const MAX_LANES = 1000;
/** A marker has a byte for its lane, and one for its form. With no more forms than this, the lane has that one's top bits too. */
export const FEW_FORMS = 64;
export const LANES_WITH_MANY_FORMS = 256;
/** The most that a sink reads at once, unless its destination takes more. */
export const BODY_CAP_BYTES = 16 * 2 ** 20;
/** The most that any sink reads at once. */
export const LARGEST_BODY_BYTES = 100 * 2 ** 20;
