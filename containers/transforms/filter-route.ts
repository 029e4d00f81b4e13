import { SEVERITIES, syslogVariants } from "./parse-syslog.ts";
import type { TransformDeclaration } from "./transform.ts";

const [ERROR, DEBUG] = [3, 7];

export const filterRoute: TransformDeclaration = {
  parsesLines: true,
  outputs: ["main", "error"],
  variants: (timeMs) =>
    syslogVariants(timeMs).map((variant, index) => {
      const severity = SEVERITIES[index] as number;
      return { ...variant, filtered: severity === DEBUG, output: severity <= ERROR ? "error" : "main" };
    }),
};
