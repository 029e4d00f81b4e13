import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { request } from "undici";
import { expect, onTestFinished, test } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { rowAt } from "../results/testing/rows.ts";
import { loadSite, resultsFolder } from "./load.ts";
import { HOST, serveSite } from "./server.ts";
import { writeResults } from "./testing/results.ts";
import { writeSite } from "./write.ts";

function resultsOf(...subjects) {
  const folder = folderWith();
  writeResults(
    folder,
    { id: "box" },
    subjects.map((subject) => rowAt(subject, [1])),
  );
  return folder;
}

test("a damaged or repeated file is named, without this machine's folders, and the rest show", () => {
  const folder = resultsOf("a", "b");
  writeFileSync(join(folder, "box/broken.json"), "{");
  cpSync(join(folder, "box/a.json"), join(folder, "box/copy.json"));
  const { site } = loadSite(folder);
  expect(site.hardware).toMatchObject([{ id: "box", rowCount: 2 }]);
  expect(site.problems).toEqual([
    expect.stringMatching(/^box\/broken.json: it is not valid JSON/),
    expect.stringMatching(/^box\/copy.json: it repeats rows of box\/a.json/),
  ]);
  expect(() => resultsFolder(join(folder, "absent"))).toThrow(/is not a folder/);
});

test("unlike machines under one id are kept apart", () => {
  const folder = resultsOf("a", "b");
  writeResults(folder, { id: "box", cpus: 64 }, [rowAt("c", [1])]);
  expect(loadSite(folder).site.hardware).toMatchObject([
    { id: "box", rowCount: 2 },
    { id: "box (64 x cpu)", rowCount: 1 },
  ]);
});

test("of two versions the newer is shown, under the same link, with a command that selects it", () => {
  const indexOf = (...versions) => {
    const folder = folderWith();
    const rows = versions.map((subjectVersion) => rowAt("a", [1], { provenance: { subjectVersion } }));
    writeResults(folder, { id: "box" }, rows);
    const { site, files } = loadSite(folder);
    const read = (name) => JSON.parse(files.get(`data/${site.hardware[0].key}/${name}.json`)());
    return { problems: site.problems, rows: read("index").map((row) => ({ ...row, ...read(row.id) })) };
  };
  const [{ id }] = indexOf("1.0").rows;
  expect(indexOf("2.0", "1.0")).toMatchObject({
    problems: [],
    rows: [{ id, version: "2.0", command: expect.stringContaining("--subject-version 2.0") }],
  });
});

test("a folder of someone else's is refused and left as it is", () => {
  const out = folderWith({ "index.html": "mine" });
  const { files } = loadSite(resultsOf("a"));
  expect(() => writeSite(out, files)).toThrow(/holds files that Weir did not write/);
  expect(() => writeSite(join(out, "index.html"), files)).toThrow(/is not a folder/);
  expect(readdirSync(out)).toEqual(["index.html"]);
  expect(readFileSync(join(out, "index.html"), "utf8")).toBe("mine");
});

test("a second write removes what is outdated, and keeps what the user added", () => {
  const out = folderWith({ ".nojekyll": "" });
  const [first, second] = [loadSite(resultsOf("a")).files, loadSite(resultsOf("b")).files];
  writeSite(out, first);
  writeFileSync(join(out, "data/notes.txt"), "mine");
  writeSite(out, second);
  const isThere = (name) => existsSync(join(out, name));
  expect([...first.keys()].filter((name) => !isThere(name))).toEqual([
    expect.stringMatching(/^data\/\w+\/\w{12}.json$/),
  ]);
  expect([...second.keys(), "data/notes.txt", ".nojekyll"].every(isThere)).toBe(true);
});

test("the server follows the results, and gives only the site, only to loopback names", async () => {
  const folder = resultsOf("a");
  const reload = () => loadSite(folder).files;
  const server = await serveSite(0, reload(), reload);
  onTestFinished(() => server.close());
  const { address, port } = server.address();
  const get = (path, headers) => request(`http://${HOST}:${port}${path}`, { headers });
  expect(address).toBe(HOST);
  writeResults(folder, { id: "box" }, [rowAt("b", [1])]);
  expect((await (await get("/data/site.json")).body.json()).hardware[0].rowCount).toBe(2);
  expect((await get("/?view=scaling")).statusCode).toBe(200);
  expect((await get("/box/a.json")).statusCode).toBe(404);
  expect((await get("/", { host: "elsewhere.test" })).statusCode).toBe(403);
  await expect(serveSite(port, new Map(), reload)).rejects.toThrow(/is in use/);
});
