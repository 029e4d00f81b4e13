// How each input of a config is fed.
import { isIP } from "node:net";
import { resolve } from "node:path";
import { sourceTraits } from "../../../containers/protocols/registry.ts";
import type { Pod } from "../../deployment/deployment.ts";
import type { ConfigInput, Feed } from "../../formats/config.ts";
import { filesFor } from "../../formats/file-names.ts";
import type { Input } from "../../plan/pipeline.ts";

/** One feed of one of a config's inputs. */
export interface FedInput extends Input {
  /** The names of the config's inputs that take its events. */
  parts: string[];
  /** What it has taken and not delivered outlives the shipper: it is in its files, or in a disk buffer. */
  isDurable: boolean;
  /** Of one that tails. */
  glob?: string | undefined;
}

export interface FedInputs {
  fed: FedInput[];
  /** Why, by the name of the config's input. */
  unfed: Map<string, string>;
  /** Addresses to listen on that the sandbox lacks. */
  foreignAddresses: string[];
}

const UNREADABLE =
  "the pod runs as neither root nor group 0, and containerd's log files have the mode 0640. Add 0 to its supplementalGroups";

const isForeign = (host = "") => isIP(host) === 4 && host !== "0.0.0.0" && host !== "127.0.0.1";

export function feedInputs(inputs: ConfigInput[], workingDir: string, pod?: Pod): FedInputs {
  const tailed = ({ glob = "", ...feed }: Feed) => ({ ...feed, glob: resolve(workingDir, glob) });
  const feeds = inputs.flatMap((input) => input.feeds.map((feed) => ({ input, feed })));
  const fed: FedInput[] = [];
  const unfed = new Map(
    inputs
      .filter(({ feeds: own, hasNoLogs }) => own.length === 0 && !hasNoLogs)
      .map(({ name, kind, whyUnchecked = `Weir cannot feed ${kind}` }) => [name, whyUnchecked]),
  );

  function placeOf(feed: Feed): Partial<FedInput> | string {
    const { source, port, likelyPorts, path, tag, glob } = feed;
    if (sourceTraits(source).transport !== "files")
      return likelyPorts || (port && port < 2 ** 16) ? { port, likelyPorts, path, tag } : "Weir cannot tell its port";
    if (!glob) return "Weir cannot tell which files it tails. Name them with --source file:PATTERN";
    const others = feeds.filter((each) => each.feed !== feed && each.feed.glob).map((each) => tailed(each.feed));
    const files = filesFor(tailed(feed), others);
    if (typeof files !== "string" && pod?.isUnprivileged && sourceTraits(files.source).lanesAreContainers)
      return UNREADABLE;
    return typeof files === "string" ? files : { ...files, glob, filesComeFirst: true, isDurable: true };
  }

  for (const { input, feed } of feeds) {
    const place = placeOf(feed);
    if (typeof place === "string") {
      unfed.set(input.name, place);
      continue;
    }
    const fileName = place.files?.name;
    const isOneFile = fileName?.includes("*") === false;
    const twin = isOneFile && fed.find(({ dir, files }) => dir === place.dir && files?.name === fileName);
    if (twin) twin.parts.push(input.name);
    else
      fed.push({
        name: input.feeds.length > 1 ? `${input.name} (${feed.variant})` : input.name,
        parts: [input.name],
        source: feed.source,
        lanes: isOneFile || feeds.length > 1 ? 1 : 2,
        lineForm: feed.lineForm ?? "text",
        keepsLineStart: true,
        isDurable: input.hasDiskBuffer,
        ...place,
      });
  }
  return { fed, unfed, foreignAddresses: feeds.flatMap(({ feed: { host } }) => (isForeign(host) ? `${host}` : [])) };
}
