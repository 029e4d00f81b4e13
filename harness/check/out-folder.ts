import { join } from "node:path";
import { stringify } from "yaml";
import { RunError } from "../errors.ts";
import { writeOutputFile } from "../output-file.ts";
import { hashText } from "../runtime/program/digest.ts";
import { caseFor } from "./case-file.ts";
import { type Schedule, triggersOf } from "./schedule.ts";
import type { Target } from "./target.ts";

const shortHash = (value: unknown) => hashText(JSON.stringify(value)).slice(0, 6);

/** The folder of `--out`. A file that cannot be written must not cost the user the report. */
export class OutFolder {
  readonly problems: string[] = [];
  readonly #path: string;
  readonly #target: Target;

  constructor(path: string, target: Target) {
    this.#path = path;
    this.#target = target;
  }

  /** A file is named after what it holds, so that it replaces none that differs. Returns its path. */
  writeCase(schedule: Schedule): string {
    const { scope, subject } = this.#target;
    const triggers = new Set(triggersOf(schedule).slice(0, 4));
    const hash = shortHash(caseFor("", schedule, scope, subject.name));
    const name = [...(triggers.size > 0 ? triggers : ["calm"]), hash].join("_");
    const file = join(this.#path, `${name}.yaml`);
    this.#write(file, stringify(caseFor(name, schedule, scope, subject.name), { aliasDuplicateObjects: false }));
    return file;
  }

  /** A page is named after what was checked and after its cases, so that it replaces only its like. */
  writePage(kind: "replay" | "failures" | "sizing", cases: string[], page: string): string | null {
    const { subject, userConfig } = this.#target;
    const file = join(
      this.#path,
      `${kind}_${shortHash([subject.name, userConfig?.request.deployment.title, cases])}.html`,
    );
    return this.#write(file, page) ? file : null;
  }

  writePatch(patch: string): string | null {
    const file = join(this.#path, `cure_${shortHash(patch)}.patch`);
    return this.#write(file, patch) ? file : null;
  }

  #write(file: string, text: string): boolean {
    try {
      writeOutputFile(file, text);
      return true;
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      this.problems.push(error.message);
      return false;
    }
  }
}
