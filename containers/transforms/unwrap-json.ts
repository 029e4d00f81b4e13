import { forEachApp, type TransformDeclaration } from "./transform.ts";

const LEVELS = ["info", "warn", "error", "debug"];

export const unwrapJson: TransformDeclaration = {
  parsesLines: true,
  variants: () =>
    forEachApp((app, index) => {
      const [pod, level, status] = [`${app}-${index + 1}`, LEVELS[index % LEVELS.length] as string, 200 + index];
      const line = JSON.stringify({ pod, log: JSON.stringify({ level, status, message: "@" }) });
      const [head, tail] = line.split("@");
      return { head, tail, escapes: 2, fields: { pod: [pod], level: [level], status: [status] } };
    }),
};
