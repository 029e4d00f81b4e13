import { type TransformDeclaration, withField } from "./transform.ts";

export const ADDED_ATTRIBUTE = { name: "bench_marker", value: "pipeline" };

export const addAttribute: TransformDeclaration = {
  adds: { ...ADDED_ATTRIBUTE, isAttribute: true },
  variables: { field: ADDED_ATTRIBUTE },
  variants: () => [withField(ADDED_ATTRIBUTE.name, ADDED_ATTRIBUTE.value)],
};
