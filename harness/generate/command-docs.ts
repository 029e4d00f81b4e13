import type { Command } from "commander";
import { EXIT } from "../errors.ts";
import { code, paragraph, table } from "./markdown.ts";

const STATUSES: Record<keyof typeof EXIT, string> = {
  passed: "All passed",
  failed:
    "A verdict is `fail`, `check` or `validate` found a fault, `compare` a regression, or `reproduce` a row that differs",
  usage: "Bad usage or input",
  notRun:
    "No verdict: a run could not be made or is undecided, `check` is incomplete, or `compare` could not judge a row",
  interrupted: "Interrupted",
};

const capitalized = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

function flagsOf(command: Command): string[][] {
  const help = command.createHelp();
  return command.options.map((option) => [code(option.flags), help.optionDescription(option)]);
}

/** The flags of `run` are not listed again for a command that has them all. */
function section(command: Command, run: Command | undefined): string[] {
  const flags = flagsOf(command);
  const commandFlags = new Set(flags.map(String));
  const ofRun = run && run !== command ? flagsOf(run).map(String) : [];
  const shared = new Set(ofRun.every((flag) => commandFlags.has(flag)) ? ofRun : []);
  const also = shared.size > 0 ? " It takes the flags of `run` too." : "";
  return [
    `### ${command.name()}`,
    code(`harness ${command.name()} ${command.usage()}`),
    paragraph(`${capitalized(command.description())}.${also}`),
    table(
      ["Argument or flag", "Meaning"],
      [
        ...command.registeredArguments.map((argument) => [code(argument.name()), argument.description]),
        ...flags.filter((flag) => !shared.has(String(flag))),
      ],
    ),
  ];
}

/** The reference's sections on commands. */
export function commandSections({ commands }: Command): string[] {
  const run = commands.find((command) => command.name() === "run");
  return [
    "## Commands",
    "`harness help COMMAND` prints a command's flags and examples, and `harness --version` the release.",
    table(
      ["Command", "What it does"],
      commands.map((command) => [`[${command.name()}](#${command.name()})`, capitalized(command.description())]),
    ),
    table(
      ["Exit status", "Meaning"],
      Object.entries(EXIT).map(([name, status]) => [String(status), STATUSES[name as keyof typeof EXIT]]),
    ),
    ...commands.flatMap((command) => section(command, run)),
  ];
}
