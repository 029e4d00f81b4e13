import { DEFAULT_REGION } from "../../aws/partitions.ts";
import type { Account } from "../account.ts";
import type { Context } from "./context.ts";
import { apiError } from "./errors.ts";
import { filterLogEvents, getLogEvents } from "./events.ts";
import * as groups from "./groups.ts";
import { type CallName, INPUTS, type Input } from "./inputs.ts";
import { findGroup, findGroupByArn } from "./names.ts";
import { readInput } from "./shapes.ts";
import type { EventStore } from "./store.ts";
import * as streams from "./streams.ts";
import { addTags, removeTags } from "./tags.ts";

const CALLS: { [Name in CallName]: (input: Input<Name>, context: Context) => object | undefined } = {
  CreateLogGroup: groups.createLogGroup,
  CreateLogStream: streams.createLogStream,
  DeleteLogGroup: groups.deleteLogGroup,
  DeleteLogStream: streams.deleteLogStream,
  DeleteRetentionPolicy: groups.deleteRetentionPolicy,
  DescribeLogGroups: groups.describeLogGroups,
  DescribeLogStreams: streams.describeLogStreams,
  FilterLogEvents: filterLogEvents,
  GetLogEvents: getLogEvents,
  ListTagsForResource: (input, { account }) => ({ tags: findGroupByArn(account, input.resourceArn).tags }),
  ListTagsLogGroup: (input, { account }) => ({ tags: findGroup(account, input.logGroupName).tags }),
  PutBearerTokenAuthentication: groups.putBearerTokenAuthentication,
  PutLogGroupDeletionProtection: groups.putLogGroupDeletionProtection,
  PutRetentionPolicy: groups.putRetentionPolicy,
  TagLogGroup: (input, { account }) => addTags(findGroup(account, input.logGroupName), input.tags),
  TagResource: (input, { account }) => addTags(findGroupByArn(account, input.resourceArn), input.tags),
  UntagLogGroup: (input, { account }) => removeTags(findGroup(account, input.logGroupName), input.tags),
  UntagResource: (input, { account }) => removeTags(findGroupByArn(account, input.resourceArn), input.tagKeys),
};

function answer<Name extends CallName>(name: Name, body: unknown, context: Context) {
  return CALLS[name](readInput(INPUTS[name], body), context);
}

/**
 * Answers a call of the JSON API other than PutLogEvents, or throws a Refusal. Exactly the calls that change the
 * account return undefined, which stands for an empty body.
 */
export function callApi(
  account: Account,
  store: EventStore | undefined,
  name: string,
  input: unknown,
  region = DEFAULT_REGION,
) {
  if (Object.hasOwn(CALLS, name)) return answer(name as CallName, input, { account, store, region });
  const message = `The mock does not support ${name}. It has PutLogEvents, ${Object.keys(CALLS).join(", ")}.`;
  throw apiError("UnknownOperationException", "unknownCall", message);
}
