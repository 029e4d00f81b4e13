import { describeMachine } from "../../../../harness/results/hardware.ts";
import { describeLink } from "../../../../harness/results/link.ts";
import type { Origin, Row } from "../../../../harness/results/schema.ts";
import { describe, type Machine, sizeOf } from "../../model/machines.ts";
import { type Fact, Facts } from "./facts.tsx";

const ORIGINS: Record<Origin["kind"], string> = {
  image: "image",
  package: "package",
  archive: "release archive",
  module: "built from the Go module",
  local: "local build",
  script: "script",
};

/** Fields without a label here are shown by their key, so that the page shows everything that the row records. */
function factsOf(name: string, value: unknown): Fact[] {
  if (value === null || typeof value !== "object") return [[name, value !== null && String(value)]];
  return Object.entries(value).flatMap(([key, inner]) => factsOf(`${name} ${key}`, inner));
}

export function Provenance({ machine, row }: { machine: Machine; row: Row }) {
  const { date, origin, cpuSplit, submittedBy, vendor, harnessVersion, harnessCommit, ...rest } = row.provenance;
  const { subjectVersion, engine, kernel, caseHash, seed, config: _shownApart, ...others } = rest;
  const { loadHost, link } = rest;
  const whose = loadHost ? " of the load host" : "";
  const facts: Fact[] = [
    ["Date", `${date.slice(0, 16).replace("T", " ")} UTC`],
    ["Version", subjectVersion ?? "unknown"],
    ["Origin", `${ORIGINS[origin.kind]}: ${origin.name}`],
    ["Digest", origin.digest],
    ["Submitted by", [submittedBy, vendor && "the subject's vendor"].filter(Boolean).join(", ")],
    ["Hardware", `${machine.id}: ${describe(machine)}, ${sizeOf(machine)}`],
    [
      "CPUs",
      cpuSplit && `subject on ${cpuSplit.subject.join(", ")}; harness on ${cpuSplit.harness.join(", ")}${whose}`,
    ],
    ["Load host", loadHost ? `${loadHost.hardware.id}: ${describeMachine(loadHost.hardware)}` : null],
    ["Link", link ? describeLink(link) : null],
    ["Profile", row.profile],
    ["Runtime", [row.runtime, engine].filter(Boolean).join(", ")],
    ["Kernel", kernel],
    ["Weir", [harnessVersion, harnessCommit].filter(Boolean).join(", commit ")],
    ["Rules", `version ${row.rulesVersion}`],
    ["Case hash", caseHash],
    ["Seed", `${seed}`],
    ...Object.entries(others).flatMap(([name, value]) => factsOf(name, value)),
  ];
  return (
    <section class="card">
      <h2>Provenance</h2>
      <Facts facts={facts} />
    </section>
  );
}
