import { basename } from "node:path";
import { z } from "zod";
import { SINKS, SOURCES } from "../../containers/protocols/registry.ts";
import { TRANSFORMS } from "../../containers/transforms/registry.ts";
import { messageOf } from "../errors.ts";
import { STEP_NAMES } from "../steps/index.ts";
import { FEATURES } from "./features.ts";
import { durationMs, name, oneOrMore, parsed, text } from "./fields.ts";
import { isLoadParameter, LOG_FORMATS, parseWord } from "./parameters.ts";

/** The name of a rendered template in `configDir`. */
export const renderedName = (template: string) => basename(template, ".liquid");

const command = z.array(text).min(1);

const ownPath = z
  .string()
  .refine((path) => !/^\/|(^|\/)\.\.(\/|$)/.test(path), "must be a path inside the subject's folder.")
  .refine((path) => !/^\.{0,2}$/.test(renderedName(path)), "must name a file, such as config.yaml.liquid.");

const ignorable = z
  .string()
  .refine(
    (key) => !isLoadParameter(key) && key !== "endpoint" && key !== "logFormat",
    "this shapes the load, which no subject can ignore.",
  );

/** Selects the jobs that match every key given. Each key is one value or a list. */
const scope = z.strictObject({
  source: oneOrMore(z.enum(SOURCES)).optional(),
  sink: oneOrMore(z.enum(SINKS)).optional(),
  transform: oneOrMore(z.enum(TRANSFORMS)).optional(),
  feature: oneOrMore(z.enum(FEATURES)).optional(),
});
export type Scope = z.output<typeof scope>;

const exception = scope.extend({ reason: z.string() });
const ignored = z.preprocess(
  (entry) => (typeof entry === "string" ? { parameter: entry } : entry),
  scope.extend({ parameter: ignorable }),
);

const FORMAT_NAMES = ["fluent-bit", "otel-collector", "vector", "fluentd", "telegraf", "tenzir"] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

export const AWKWARD_EVENTS = ["blank", "oversize", "invalid-utf8", "long", "large", "special"] as const;

/** The steps or awkward events after which `harness check` gives a finding as the likely cause. */
const triggers = oneOrMore(z.enum([...STEP_NAMES, ...AWKWARD_EVENTS])).optional();

const pattern = z.string().transform((source, context) => {
  try {
    return new RegExp(source, "im");
  } catch (error) {
    context.addIssue({ code: "custom", message: messageOf(error) });
    return z.NEVER;
  }
});

const hashes = z.record(z.string(), z.string().regex(/^[0-9a-f]{64}$/)).default({});

const pinnedPackage = z.strictObject({
  /** The wheel's name on PyPI; its version is the subject's. */
  pypi: z.string().regex(/^[A-Za-z0-9][\w.-]*$/),
  /** The static program inside it. */
  path: z.string(),
  /** Where older releases have it. The first that a wheel holds counts. */
  formerPaths: z.array(z.string()).optional(),
  /** The wheel's hash for each platform, such as `linux-x64`. */
  sha256: hashes,
});

/** `{{ version }}` and `{{ arch }}` are filled in. Plain HTTP is for a mirror on this host. */
const releaseUrl = z
  .string()
  .refine(
    (url) => /^(https:\/\/|http:\/\/(127\.[\d.]+|localhost)[:/])/.test(url) && URL.canParse(url),
    "must be an https:// URL.",
  );

const releaseText = <T extends z.ZodString>(schema: T) =>
  schema.refine(
    (value) => !/\{\{(?!\s*(version|arch)\s*\}\})/.test(value),
    "only {{ version }} and {{ arch }} are filled in here.",
  );

const releaseArchive = z
  .strictObject({
    url: releaseText(releaseUrl).refine(
      (url) => /\.(tar\.gz|tgz|zip)$/.test(url),
      "must end in .tar.gz, .tgz or .zip.",
    ),
    /** The program inside it. */
    path: releaseText(z.string().regex(/[^/.]$/, "must name a file.")),
    /** What `{{ arch }}` is, for each platform that has an archive. */
    arch: z.record(z.string(), z.string()).default({ "linux-x64": "amd64", "linux-arm64": "arm64" }),
    sha256: hashes,
    /** The maker's checksum file, for a platform or a version with no pinned hash. Several are tried in order. */
    checksums: oneOrMore(releaseText(releaseUrl)).optional(),
    /** False until somebody has downloaded it. */
    fetched: z.boolean().default(true),
  })
  .refine(
    ({ sha256, checksums }) => checksums || Object.keys(sha256).length > 0,
    'an archive needs "sha256" or "checksums", to be checked against.',
  );

const goModule = z
  .strictObject({
    module: z
      .string()
      .regex(/^\w[\w./~-]*$/, "must be a module's path, with no version.")
      .optional(),
    /** Its hash, as in go.sum. */
    sum: z
      .string()
      .regex(/^h1:[\w+/]{43}=$/, "must be the h1: hash that `go mod download -json` prints.")
      .optional(),
    /** In place of `module`: a folder of the subject's, with go.mod, go.sum and a main package. */
    folder: ownPath.optional(),
    /** The subject's, by default. */
    version: parsed(parseWord).optional(),
    package: z
      .string()
      .regex(/^\.(\/\w[\w.-]*)*$/, "must be a path such as ./cmd/shipper.")
      .default("."),
    tags: z.array(z.string().regex(/^[\w.]+$/)).default([]),
  })
  .refine(
    ({ module, sum, folder }) => (folder ? !module && !sum : module && sum),
    'give "module" with its "sum", or "folder".',
  );

export const subjectSchema = z
  .strictObject({
    name,
    version: parsed(parseWord),
    description: z.string().optional(),
    homepage: z.url().optional(),
    baseline: z.boolean().default(false),
    /** Terms that have to be accepted, with `--accept-license`, before it starts. */
    license: z.strictObject({ url: z.url(), restrictsPublishing: z.boolean().default(false) }).optional(),
    supports: z.strictObject({
      sources: z.array(z.enum(SOURCES)).min(1),
      sinks: z.array(z.enum(SINKS)).min(1),
      transforms: z.array(z.enum(TRANSFORMS)).default([]),
      features: z.array(z.enum(FEATURES)).default([]),
      /** The values of `logFormat` that its template reads, besides the default. */
      otherLogFormats: z.array(z.enum(LOG_FORMATS.slice(1))).optional(),
      except: z.array(exception).default([]),
    }),
    /** Parameters that it has no setting for, everywhere or within a scope. */
    ignores: z.array(ignored).default([]),
    /** The content type of the `http` source's posts, if it refuses the usual one. The body stays NDJSON. */
    httpContentType: z
      .string()
      .regex(/^[\w.+-]+\/[\w.+-]+(;[ -~]+)?$/, "must be a content type, such as application/json.")
      .optional(),
    /** The sinks that it reaches only over TLS. */
    tls: z.array(z.enum(SINKS)).default([]),
    /** A config that holds one of these words has AWS's host name built in. */
    awsHostWords: z.array(z.string().min(1)).default([]),
    /** What has been run for real. Without it, the template is written from documentation only. */
    tried: z
      .strictObject({
        version: parsed(parseWord),
        as: z.enum(["image", "package", "archive", "module", "local build", "script"]),
        except: z.array(exception).default([]),
      })
      .optional(),
    /** The known causes of its failures. */
    findings: z
      .array(
        scope.extend({
          case: oneOrMore(name).optional(),
          after: triggers,
          cause: z.string(),
          cure: z.string().optional(),
        }),
      )
      .default([]),
    /** Faults that it has only with its default settings. `--set guards=false` makes the template leave out the cure. */
    defaults: z
      .array(scope.extend({ case: oneOrMore(name).optional(), after: triggers, fault: z.string(), cure: z.string() }))
      .default([]),
    /** How `harness check` knows a config of this subject, and finds its input. Patterns ignore case, and `^` is a line's start. */
    check: z
      .strictObject({
        /** The subject with the most matches, in a config's file name and text, is taken. */
        signs: z.array(pattern).default([]),
        /** The syntax of its configs, if Weir knows it. `inputs` and `diskBuffer` are for any other. */
        format: z.enum(FORMAT_NAMES).optional(),
        /** The earliest match in the config counts. For files, the pattern's first group is their path. */
        inputs: z.array(z.strictObject({ source: z.enum(SOURCES), pattern })).default([]),
        /** Matches a config that keeps a queue on disk. */
        diskBuffer: pattern.optional(),
        /** Folders that the program expects to be there. */
        folders: z.array(z.string().startsWith("/")).default([]),
      })
      .optional(),
    /** The template, in the subject's folder. Rendered, it keeps its name less `.liquid`. */
    config: ownPath,
    /** Further templates, each rendered beside the config. */
    files: z.array(ownPath).default([]),
    /** Values are templates, as are the words of a command. */
    env: z.record(z.string().regex(/^[^=\s]+$/), text).default({}),
    process: z
      .strictObject({
        /** Its first word is the program: `node`, a name on PATH or a path. `--binary` and `package` replace it. */
        command,
        /** Where the maker's packages put the program, if that is not on PATH. */
        installFolders: z.array(z.string().startsWith("/", "must be an absolute path.")).optional(),
        /** Arguments that make the program print its version. */
        versionArgs: z.array(text).optional(),
        package: pinnedPackage.optional(),
        archive: releaseArchive.optional(),
        go: goModule.optional(),
      })
      .optional(),
    docker: z
      .strictObject({
        /** A template that gets `version`. */
        image: z.string(),
        /** Replaces the image's entry point and command. */
        command,
        user: text.optional(),
        /** For a program that writes inside its own installation. */
        writableRoot: z.boolean().default(false),
      })
      .optional(),
    /** A subject may only raise the harness's own waits. */
    waits: z
      .strictObject({
        probe: durationMs.optional(),
        quiet: durationMs.optional(),
        drain: durationMs.optional(),
        stop: durationMs.optional(),
      })
      .default({}),
  })
  .refine(
    (subject) => subject.process || subject.docker,
    'a subject needs "process" or "docker", to say how it starts.',
  )
  .refine(({ process }) => !(process?.package && (process.archive || process.go)), {
    path: ["process"],
    error: '"package" is always used, so "archive" and "go" beside it would never be. Keep one or the other.',
  })
  .refine(({ config, files }) => new Set([config, ...files].map(renderedName)).size > files.length, {
    path: ["files"],
    error: "two templates would be rendered under one name. Rename one.",
  });

export interface Subject extends z.output<typeof subjectSchema> {
  /** The folder of its subject.yaml. */
  dir: string;
}
