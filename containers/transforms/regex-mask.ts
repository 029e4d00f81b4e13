import { forEachApp, type TransformDeclaration } from "./transform.ts";

const MASK = { pattern: "card=[0-9]{16}", replacement: "card=****" };
/** Every secret starts with this, so that one search of a body can rule them all out. */
export const SECRET_START = "40000566";

export const regexMask: TransformDeclaration = {
  variables: { mask: MASK },
  forbiddenInSample: MASK.pattern,
  variants: () =>
    forEachApp((_, index) => {
      const secret = SECRET_START + String(55_665_556 + index * 1_234_567);
      return { lead: `card=${secret} `, arrivingLead: `${MASK.replacement} `, secret };
    }),
};
