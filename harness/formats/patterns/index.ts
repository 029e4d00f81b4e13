// For a subject whose syntax Weir does not know. Its subject.yaml has patterns that find one input, and it sends to CloudWatch.
import {
  DESTINATIONS,
  SOURCES,
  type SourceKind,
  sinkOfEndpoint,
  sourceTraits,
} from "../../../containers/protocols/registry.ts";
import type { Subject } from "../../catalog/subject-schema.ts";
import type { Config, Feed, Format, Reading } from "../config.ts";
import { readMentionedFiles, withoutComments } from "../mentioned.ts";

const PORT = /(?::|port\W{1,20})(\d{2,5})\b/gi;
const NAMED_PORT = /(?:(?:listen|address|bind)\W+[\w.]*:|port\W{1,20})(\d{2,5})\b/gi;
/** With no hint, what the started program listens on is taken for this. */
const LINE_STREAM = SOURCES.find((name) => sourceTraits(name).transport === "stream") as SourceKind;

function feedIn(text: string, { check }: Subject): Feed {
  const matches = (check?.inputs ?? []).flatMap(({ source, pattern }) => {
    const match = pattern.exec(text);
    return match ? { source, at: match.index, path: match[1] } : [];
  });
  const [hint] = matches.toSorted((a, b) => a.at - b.at);
  if (hint && sourceTraits(hint.source).transport === "files") return { source: "file", glob: hint.path };
  const numbers = [...text.slice(hint?.at).matchAll(hint ? PORT : NAMED_PORT), ...text.matchAll(PORT)];
  return {
    source: hint?.source ?? LINE_STREAM,
    likelyPorts: [...new Set(Array.from(numbers, ([, port]) => Number(port)))],
  };
}

function read(subject: Subject, reading: Reading): Config {
  const { mains, files, variables } = reading;
  files.read(mains[0], "the command");
  readMentionedFiles(reading);
  const written = Object.values(files.texts).map(withoutComments).join("\n");
  const text = written.replace(/\$\{(?:env:)?(\w+)\}/g, (all, name) => variables.given[name] ?? all);
  const feed = feedIn(text, subject);
  const resources = DESTINATIONS.flatMap(({ resourcesIn }) => resourcesIn?.(written, variables.given) ?? []);
  return {
    inputs: [
      {
        name: "input",
        kind: feed.source,
        feeds: [feed],
        isRouted: true,
        hasDiskBuffer: subject.check?.diskBuffer?.test(text) ?? false,
      },
    ],
    outputs: [{ name: "output", kind: "cloudwatch", endpoint: { sink: sinkOfEndpoint("put"), urls: [], resources } }],
    notes: [`Weir does not know the syntax of ${subject.name}. It feeds one input, and serves CloudWatch alone.`],
    stateFolders: [],
    reloads: false,
    copy: () => ({ main: mains[0], texts: {} }),
  };
}

const NOTHING = /(?!)/;

export function formatByPatterns(subject: Subject): Format {
  return {
    read: (reading) => read(subject, reading),
    mainNames: NOTHING,
    usualFolder: "/etc/shipper",
    images: NOTHING,
    missingPlugin: NOTHING,
    standInSink: "http",
  };
}
