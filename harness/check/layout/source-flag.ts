import { SOURCES, type SourceKind, sourceTraits } from "../../../containers/protocols/registry.ts";
import { suggest } from "../../catalog/suggest.ts";
import { UsageError } from "../../errors.ts";
import type { ConfigInput, Feed } from "../../formats/config.ts";

/** `--source`: a source, and after a colon its port or its files. */
export interface TypedSource {
  source: SourceKind;
  place: string | undefined;
}

const TEXT_SOURCES = SOURCES.filter((name) => sourceTraits(name).carriesText);

const tails = ({ source }: { source: SourceKind }) => sourceTraits(source).transport === "files";

export function parseSource(typed: string): TypedSource {
  const [, name = "", place] = /^([^:]*)(?::(.*))?$/s.exec(typed) ?? [];
  const source = TEXT_SOURCES.find((known) => known === name);
  if (!source) throw new UsageError(`unknown source "${name}". ${suggest(name, TEXT_SOURCES)}`);
  if (
    place !== undefined &&
    !tails({ source }) &&
    !(/^\d+$/.test(place) && Number(place) >= 1 && Number(place) <= 65_535)
  )
    throw new UsageError(`"${place}" is not a port. Write ${source}:5140.`);
  return { source, place };
}

/** The inputs, with the feed that is most like the user's in that one's form. */
export function withTypedSource(inputs: ConfigInput[], typed: TypedSource): ConfigInput[] {
  const { source, place } = typed;
  const feeds = inputs.flatMap((input) => input.feeds);
  const alike = feeds.filter((feed) => tails(feed) === tails(typed));
  const old =
    alike.find((feed) => place !== undefined && `${feed.glob ?? feed.port}` === place) ??
    alike.find((feed) => feed.source === source) ??
    alike[0];
  if (tails(typed) && !(place ?? old?.glob))
    throw new UsageError(`Weir cannot tell which files the config tails. Name them with --source ${source}:PATTERN.`);
  const where: Partial<Feed> = tails(typed)
    ? { glob: place ?? old?.glob }
    : {
        port: place ? Number(place) : old?.port,
        likelyPorts: old?.likelyPorts ?? (place || old?.port ? undefined : []),
      };
  const corrected = { ...old, source, ...where };
  const owner = inputs.find((input) => (old ? input.feeds.includes(old) : !input.hasNoLogs));
  return inputs.map((input) =>
    input === owner
      ? { ...input, feeds: old ? input.feeds.with(input.feeds.indexOf(old), corrected) : [corrected] }
      : input,
  );
}
