import { addAttribute } from "./add-attribute.ts";
import { filterRoute } from "./filter-route.ts";
import { joinMultiline } from "./join-multiline.ts";
import { parseSyslog } from "./parse-syslog.ts";
import { parseTimestamp } from "./parse-timestamp.ts";
import { regexMask } from "./regex-mask.ts";
import { setField } from "./set-field.ts";
import type { TransformDeclaration } from "./transform.ts";
import { unwrapJson } from "./unwrap-json.ts";

const transforms = {
  "regex-mask": regexMask,
  "parse-syslog": parseSyslog,
  "parse-timestamp": parseTimestamp,
  "set-field": setField,
  "filter-route": filterRoute,
  "unwrap-json": unwrapJson,
  "add-attribute": addAttribute,
  "join-multiline": joinMultiline,
};

export type Transform = keyof typeof transforms;
export const TRANSFORMS = Object.keys(transforms) as [Transform, ...Transform[]];

/** Empty for no transform, and for one that only a later release has. */
export function transformTraits(name: string | null | undefined): TransformDeclaration {
  return name && Object.hasOwn(transforms, name) ? transforms[name as Transform] : {};
}

/** The names of the transforms that have a trait, quoted for a message. */
export function transformsThat(has: (declaration: TransformDeclaration) => unknown): string {
  return TRANSFORMS.flatMap((name) => (has(transforms[name]) ? `"${name}"` : [])).join(" or ");
}
