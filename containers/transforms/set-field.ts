import { type TransformDeclaration, withField } from "./transform.ts";

const [name, value, reloadedValue] = ["processed_by", "weir", "weir-reloaded"];

export const setField: TransformDeclaration = {
  adds: { name, value },
  variables: { field: { name, value } },
  variants: () => [withField(name, value)],
  reload: {
    variables: { field: { name, value: reloadedValue } },
    // An event that is read before a reload may be forwarded after it.
    during: withField(name, value, reloadedValue),
    after: withField(name, reloadedValue),
  },
};
