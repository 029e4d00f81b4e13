import type { Command } from "commander";
import { loadCatalog } from "../catalog/catalog.ts";
import { EXIT } from "../errors.ts";
import { styleFor } from "../terminal/style.ts";
import { validationReport } from "../terminal/validation.ts";
import { findTargets } from "../validate/targets.ts";
import { validateTargets } from "../validate/validate.ts";
import { checkoutFindings } from "./checkout.ts";
import { printJson } from "./print-json.ts";

export function validate(paths: string[], flags: { json?: boolean }, program: Command): number {
  const ofTargets = validateTargets(findTargets(paths), loadCatalog());
  const others = paths.length === 0 ? checkoutFindings(program) : [];
  const validation = {
    ...ofTargets,
    valid: ofTargets.valid && others.length === 0,
    findings: [...ofTargets.findings, ...others],
  };
  if (flags.json) printJson(validation);
  else process.stdout.write(validationReport(validation, styleFor(process.stdout)));
  return validation.valid ? EXIT.passed : EXIT.failed;
}
