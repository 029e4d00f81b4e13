// Compiles what Weir ships: the WebAssembly codec, the helpers' bundles, the orchestrator and the results site.
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { build } from "esbuild";

// V8 does not inline WebAssembly, and the compiler by itself inlines nothing that has a loop.
const inlining = {
  afterCompile(module) {
    binaryen.setOptimizeLevel(3);
    binaryen.setAlwaysInlineMaxSize(400);
    binaryen.setAllowInliningFunctionsWithLoops(true);
    module.runPasses(["inlining-optimizing"]);
  },
};

async function buildWasm() {
  let binary;
  const flags = ["-O3", "--runtime", "stub", "--noAssert", "--enable", "simd", "--outFile", "codec.wasm"];
  const { error } = await asc.main(["containers/events/wasm/assembly/index.ts", ...flags], {
    stderr: process.stderr,
    transforms: [inlining],
    writeFile: (_name, contents) => {
      binary = Buffer.from(contents);
    },
  });
  if (error) throw error;
  writeFileSync("dist/wasm.js", `export default Buffer.from("${binary.toString("base64")}", "base64");\n`);
}

// Bundled, so that the helper image needs Node and nothing else.
async function buildHelpers() {
  rmSync("dist/helpers", { recursive: true, force: true });
  const helpers = ["generator", "receiver", "collector", "calibration"];
  // In parts, so that a worker parses only the protocol that it speaks.
  await bundle(Object.fromEntries(helpers.map((name) => [name, `containers/${name}/main.ts`])), { splitting: true });
  // A subject's script is one file, which its digest covers.
  await bundle({ reference: "containers/subjects/reference/main.ts" });
}

function bundle(entryPoints, options) {
  return build({
    entryPoints,
    ...options,
    outdir: "dist/helpers",
    outExtension: { ".js": ".mjs" },
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    // This puts the values of constants into the hot loops. Otherwise they are variables, which V8 reads each time.
    minifySyntax: true,
    banner: {
      js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
    },
    logLevel: "warning",
  });
}

async function buildHarness() {
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  const { status } = spawnSync(process.execPath, [tsc, "--noCheck"], { stdio: "inherit" });
  if (status !== 0) process.exit(1);
  (await import("../dist/harness/catalog/catalog.js")).parseBuiltIns();
}

// Once and without data, so that `harness site` and `harness serve` need no Vite.
async function buildWeb() {
  const vite = await import("vite");
  await vite.build({ root: "web", logLevel: "warn" });
}

const steps = { wasm: buildWasm, helpers: buildHelpers, harness: buildHarness, web: buildWeb };
const wanted = process.argv.slice(2);
mkdirSync("dist", { recursive: true });
for (const name of wanted.length > 0 ? wanted : Object.keys(steps)) await steps[name]();
