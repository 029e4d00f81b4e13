import { ACCOUNT_ID, partitionOf } from "../../aws/partitions.ts";
import type { Account, LogGroup } from "../account.ts";
import { noSuchGroup, noSuchStream } from "../stream-names.ts";
import { apiError, invalidParameter } from "./errors.ts";

const GROUP_ARN = /^arn:[\w-]+:logs:[\w-]*:\d*:log-group:([^:]+)$/;

export function groupArn(region: string, name: string): string {
  return `arn:${partitionOf(region).name}:logs:${region}:${ACCOUNT_ID}:log-group:${name}`;
}

/** An identifier is a name or an ARN. The mock has one account, so an ARN's region and account are not compared. */
export function nameIn(identifier: string): string {
  return GROUP_ARN.exec(identifier)?.[1] ?? identifier;
}

/** For the calls that take a group by its name or by an identifier. */
export function namedGroup({
  logGroupName,
  logGroupIdentifier,
}: {
  logGroupName?: string;
  logGroupIdentifier?: string;
}): string {
  if (logGroupIdentifier === undefined) {
    if (logGroupName !== undefined) return logGroupName;
    throw invalidParameter("missingField", "Give logGroupName or logGroupIdentifier.");
  }
  if (logGroupName === undefined) return nameIn(logGroupIdentifier);
  const message = "LogGroup name and LogGroup ARN are mutually exclusive parameters.";
  throw apiError("ValidationException", "exclusiveParameters", message);
}

export function findGroup(account: Account, name: string): LogGroup {
  const group = account.groups.get(name);
  if (group) return group;
  throw noSuchGroup();
}

export function findGroupByArn(account: Account, arn: string): LogGroup {
  if (GROUP_ARN.test(arn)) return findGroup(account, nameIn(arn));
  throw invalidParameter("resourceArn", "resourceArn must be the ARN of a log group.");
}

export function checkStream(group: LogGroup, name: string): void {
  if (!group.streams.has(name)) throw noSuchStream();
}

export function checkUnprotected({ isProtected }: LogGroup): void {
  if (isProtected)
    throw apiError("ValidationException", "deletionProtection", "The log group has deletion protection enabled.");
}
