import { sinkTitle, sourceTitle } from "../../../../harness/results/sink-label.ts";
import { readLineSize, readVolume, type Typed, USUAL } from "../../model/bill.ts";
import { candidatesFor, pathsIn } from "../../model/decision.ts";
import type { Dataset } from "../../model/scope.ts";
import { useNavigation } from "../../navigation.tsx";
import { Code } from "../../parts/code.tsx";
import { Empty } from "../../parts/notice.tsx";
import { Segments, Toolbar } from "../../parts/pickers.tsx";
import { Answer } from "./answer.tsx";
import { Destinations } from "./destinations.tsx";
import { Shippers } from "./shippers.tsx";

function Field({ name, typed, children }: { name: keyof typeof USUAL; typed: Typed; children: string }) {
  const { choices, go } = useNavigation();
  return (
    <label class="volume">
      <input
        value={choices[name] ?? USUAL[name]}
        aria-invalid={typed.problem !== undefined}
        onChange={(event) => go({ [name]: event.currentTarget.value })}
      />{" "}
      {children}
    </label>
  );
}

export function Decision({ dataset }: { dataset: Dataset }) {
  const { site, machine, allRows } = dataset;
  const { choices } = useNavigation();
  const paths = pathsIn(allRows);
  const ofSource = paths.filter(
    ({ source }) => source === (paths.find((each) => each.source === choices.source) ?? paths[0])?.source,
  );
  const path = ofSource.find(({ sink }) => sink === choices.sink) ?? ofSource[0];
  if (!path) {
    return (
      <Empty title={`No shipper has been measured to a destination on ${machine.id}`}>
        <Code label="The command that measures one" text="harness run container_logs_footprint --subject vector" />
      </Empty>
    );
  }
  const [volume, line] = [readVolume(choices.volume ?? USUAL.volume), readLineSize(choices.line ?? USUAL.line)];
  const logs = volume.bytes && line.bytes ? { monthBytes: volume.bytes, lineBytes: line.bytes } : undefined;
  const sources = [...new Set(paths.map(({ source }) => source))];
  const props = { dataset, path, logs, candidates: candidatesFor(site, allRows, path) };
  return (
    <>
      <Toolbar>
        <Segments
          label="Source"
          options={sources.map((source) => ({
            title: sourceTitle(source),
            to: { source },
            chosen: source === path.source,
          }))}
        />
        <Segments
          label="Destination"
          options={ofSource.map(({ sink }) => ({ title: sinkTitle(sink), to: { sink }, chosen: sink === path.sink }))}
        />
        <Field name="volume" typed={volume}>
          of logs a month
        </Field>
        <Field name="line" typed={line}>
          bytes a line
        </Field>
      </Toolbar>
      {!logs && (
        <p class="notice" role="alert">
          No bill can be worked out. {volume.problem} {line.problem}
        </p>
      )}
      <Answer {...props} />
      <Shippers {...props} />
      {logs && <Destinations dataset={dataset} paths={ofSource} chosen={path} logs={logs} />}
    </>
  );
}
