import type { TransformDeclaration } from "./transform.ts";

export const joinMultiline: TransformDeclaration = {
  joinsLines: true,
  // A line that matches starts a record, and any other goes on with the one before.
  variables: { multiline: { start: "^(weir-|[{])" } },
};
