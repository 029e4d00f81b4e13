import { ACCOUNT_LIMITS } from "../account.ts";
import type { Context } from "./context.ts";
import { apiError, invalidParameter } from "./errors.ts";
import type { Input } from "./inputs.ts";
import { listPage } from "./listing.ts";
import { checkStream, checkUnprotected, findGroup, groupArn, namedGroup } from "./names.ts";

export function createLogStream(input: Input<"CreateLogStream">, { account }: Context): undefined {
  const { logGroupName: group, logStreamName: stream } = input;
  const { streams } = findGroup(account, group);
  if (streams.has(stream))
    throw apiError("ResourceAlreadyExistsException", "streamExists", "The specified log stream already exists");
  if (account.streamCount >= ACCOUNT_LIMITS.streams) {
    const message = `The mock holds ${ACCOUNT_LIMITS.streams} streams at most.`;
    throw apiError("LimitExceededException", "streamCount", message);
  }
  streams.set(stream, { createdAtMs: Date.now() });
}

export function deleteLogStream(input: Input<"DeleteLogStream">, { account, store }: Context): undefined {
  const { logGroupName: group, logStreamName: stream } = input;
  const found = findGroup(account, group);
  checkStream(found, stream);
  checkUnprotected(found);
  found.streams.delete(stream);
  store?.drop({ group, stream });
}

export function describeLogStreams(input: Input<"DescribeLogStreams">, { account, store, region }: Context): object {
  const group = namedGroup(input);
  const prefix = input.logStreamNamePrefix;
  const byTime = input.orderBy === "LastEventTime";
  if (byTime && prefix !== undefined)
    throw invalidParameter("exclusiveParameters", "Cannot order by LastEventTime with a logStreamNamePrefix.");
  const matches = [...findGroup(account, group).streams]
    .filter(([stream]) => stream.startsWith(prefix ?? ""))
    .map(([stream, { createdAtMs }]) => ({
      logStreamName: stream,
      creationTime: createdAtMs,
      ...store?.times({ group, stream }),
      arn: `${groupArn(region, group)}:log-stream:${stream}`,
      storedBytes: 0,
    }));
  const keyOf = ({ logStreamName, lastEventTimestamp = 0 }: (typeof matches)[number]) =>
    byTime ? String(lastEventTimestamp).padStart(16, "0") + logStreamName : logStreamName;
  const { page, nextToken } = listPage(input, matches, keyOf, input.descending);
  return { logStreams: page, nextToken };
}
