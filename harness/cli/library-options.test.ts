import { expect, test } from "vitest";
import { CHECK_READERS, MOCK_READERS, RUN_READERS } from "../library/readers.ts";
import { buildProgram } from "./program.ts";

test.for([
  ["run", RUN_READERS, ["verbose"]],
  ["check", CHECK_READERS, ["verbose", "format", "json"]],
  ["receiver", MOCK_READERS, ["verbose"]],
])(
  "each flag of %s is an option of the library, but for those that choose what is printed",
  ([name, readers, printing]) => {
    const { options } = buildProgram(() => {}).commands.find((command) => command.name() === name);
    expect(options.map((option) => option.attributeName()).sort()).toEqual(
      [...Object.keys(readers), ...printing].sort(),
    );
  },
);
