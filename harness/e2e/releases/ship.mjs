import { pbkdf2Sync } from "node:crypto";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";

const [file, version] = process.argv.slice(2);
const { listen, sink } = JSON.parse(readFileSync(file, "utf8"));
if (version < "1") throw new Error('unknown key "sink"');

const WORK_PER_LINE = version < "1.1" ? 170 : 200;
const LINES_AT_ONCE = 100;
const output = connect(sink);

async function forward(input) {
  let rest = "";
  for await (const chunk of input.setEncoding("utf8")) {
    const lines = (rest + chunk).split("\n");
    rest = lines.pop();
    while (lines.length > 0) {
      const batch = lines.splice(0, LINES_AT_ONCE);
      pbkdf2Sync("", "", WORK_PER_LINE * batch.length, 32, "sha256");
      await new Promise((written) => output.write(batch.map((line) => `${line}\n`).join(""), written));
    }
  }
}

createServer((input) => forward(input).catch(() => {})).listen(listen);
