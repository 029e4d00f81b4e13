// Gets the programs of the subjects that are named into the cache, as a run would.
import { loadCatalog } from "../dist/harness/catalog/catalog.js";
import { prepareSubject } from "../dist/harness/runtime/select.js";

const stop = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());

for (const subject of loadCatalog().subjects.filter(({ name }) => process.argv.includes(name))) {
  await prepareSubject(subject, {}, "process", { signal: stop.signal, note() {}, status() {} }).then(
    () => console.log(`${subject.name} is in the cache.`),
    (error) => console.log(`${subject.name} is not in the cache: ${error.message}`),
  );
}
