import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { UsageError } from "../errors.ts";
import { findCase, findSubject, loadCatalog } from "./catalog.ts";
import { CASE, caseFrom, folderWith, SUBJECT, subjectFrom } from "./testing/files.ts";

test("loads the smallest subject, and keeps numbers as they were typed", () => {
  expect(subjectFrom()).toMatchObject({ name: "my-shipper", version: "1.0.0", ignores: [], baseline: false });
  const subject = subjectFrom(`${SUBJECT.replace("1.0.0", "5.0")}env: {A: 010, B: true}\nwaits: {probe: 2 min}`);
  expect(subject).toMatchObject({ version: "5.0", env: { A: "010", B: "true" }, waits: { probe: 120_000 } });
});

test.each([
  ["a byte-order mark", `\ufeff${CASE}`],
  ["CRLF and trailing spaces", CASE.replaceAll("\n", "  \r\n")],
  ["UTF-16 LE", Buffer.from(`\ufeff${CASE}`, "utf16le")],
  ["UTF-16 BE", Buffer.from(`\ufeff${CASE}`, "utf16le").swap16()],
  ["U+FFFD in a comment", `${CASE}# \ufffd`],
  ["a list for a range", CASE.replace("1..3", "[1, 2, 3]")],
  ["a title", `${CASE}title: Words`],
  ["a description", `${CASE}description: words`],
])("a case with %s is the same case", (_, contents) => expect(caseFrom(contents).hash).toBe(caseFrom().hash));

test("the hash follows what the case asks for", () => {
  expect(caseFrom(CASE.replace("50", "51")).hash).not.toBe(caseFrom().hash);
});

const laughs = [..."bcdefgh"].map((key, i) => `${key}: &${key} [${`*${"abcdefg"[i]},`.repeat(9)}]`).join("\n");

test.each([
  [/mine.yaml:7:1: unknown key "durration". Did you mean "duration"\?/, `${CASE}durration: 5s`],
  [/:2:1: source: unknown value "tpc". Did you mean "tcp"\?/, CASE.replace("tcp", "tpc")],
  [/:1:1: the key "source" is missing/, CASE.replace("source: tcp\n", "")],
  [/:1:1: the key "name" is missing/, CASE.replace("name: mine\n", "")],
  [/:7:1: duration: "60" is ambiguous/, `${CASE}duration: 60`],
  [/:5:3: params.parallel: "0" is out of range/, CASE.replace("1..3", "0")],
  [/:1:1: name: "..\/x" is not a name/, CASE.replace("mine", "../x")],
  [
    /:7:28: .*"throttle" does not read "delay". It reads after, requests, .*use "for"/,
    `${CASE}timeline: [{ do: throttle, delay: 10s }]`,
  ],
  [
    /"kill" does not read "requests". It reads after, delay. Remove the key/,
    `${CASE}timeline: [{ do: kill, requests: 1 }]`,
  ],
  [/:7:1: "name" is given twice/, `${CASE}name: again`],
  [/:7:1: a second document/, `${CASE}---\n${CASE}`],
  [/:2:1: Tabs are not allowed/, "a:\n\tb: 1"],
  [/:2:8: this is a no-break space/, CASE.replace("source: ", "source:\u00a0")],
  [/:1:1: this is a Markdown fence/, `\`\`\`yaml\n${CASE}\`\`\``],
  [/the file is empty/, "# nothing"],
  [/expected keys with values/, "- a"],
  [/nested deeper than the limit/, `a: ${"[".repeat(20_000)}${"]".repeat(20_000)}`],
  [/alias/, `a: &a [x]\n${laughs}`],
  [/larger than the limit/, "#".repeat(2 ** 18 + 1)],
  [/with a byte-order mark. Save it as UTF-8/, Buffer.from(CASE, "utf16le")],
  [/neither UTF-8 nor UTF-16/, Buffer.from("name: é!", "latin1")],
])("refuses a case with %s", (message, contents) => {
  expect(() => caseFrom(contents)).toThrow(message);
  expect(() => caseFrom(contents)).toThrow(UsageError);
});

test.each([
  [/:5:3: unknown key "sink". Did you mean "sinks"/, SUBJECT.replace("sinks", "sink")],
  [/:8:3: unknown key "comand". Did you mean "command"/, SUBJECT.replace("command", "comand")],
  [/:8:\d+: process.command\[2\]: .*in quotes/, SUBJECT.replace('"{{ configFile }}"', "{{ configFile }}")],
  [/inside the subject's folder/, SUBJECT.replace("config.json", "../config.json")],
  [/needs "process" or "docker"/, SUBJECT.replace(/process.*/s, "")],
  [/must name a file/, SUBJECT.replace("config.json", "..")],
  [/no subject can ignore/, `${SUBJECT}ignores: [rate]`],
])("refuses a subject with %s", (message, yaml) => expect(() => subjectFrom(yaml)).toThrow(message));

test("finds the user's own by name or path, and a broken file stops only those who ask for it", () => {
  const folder = folderWith({
    "cases/mine.yml": CASE,
    "cases/copy.yaml": CASE,
    "cases/broken.yaml": "name: [",
    "containers/subjects/my-shipper/subject.yml": SUBJECT,
  });
  const catalog = loadCatalog(folder);
  expect(findCase(catalog, "mine").file).toBe(join(folder, "cases/mine.yml"));
  expect(findCase(catalog, join(folder, "cases/copy.yaml")).name).toBe("mine");
  expect(findSubject(catalog, "my-shipper").version).toBe("1.0.0");
  expect(() => findCase(catalog, "broken")).toThrow(/broken.yaml:1:/);
  expect(() => findCase(catalog, "copy")).toThrow(/the name "mine" is taken/);
  expect(() => findSubject(catalog, "my-shiper")).toThrow('Did you mean "my-shipper"?');
  expect(() => findSubject(catalog, folder)).toThrow(/has no subject.yaml/);
});

test("every built-in case and subject loads", () => {
  expect(loadCatalog(folderWith()).broken).toEqual([]);
});

test("every built-in case has a title of its own", () => {
  const { cases } = loadCatalog(folderWith());
  expect(cases.filter(({ title }) => !title).map(({ name }) => name)).toEqual([]);
  expect(new Set(cases.map(({ title }) => title)).size).toBe(cases.length);
});

test("a subject's template cannot be a link that leads out of its folder", () => {
  const folder = folderWith({ "ship/subject.yaml": SUBJECT, secret: "private" });
  symlinkSync("../secret", join(folder, "ship/config.json.liquid"));
  expect(() => findSubject(loadCatalog(folder), join(folder, "ship"))).toThrow(/leads outside the subject's folder/);
});
