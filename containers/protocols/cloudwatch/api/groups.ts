import { ACCOUNT_LIMITS, type LogGroup } from "../account.ts";
import type { Context } from "./context.ts";
import { apiError, invalidParameter } from "./errors.ts";
import type { Input } from "./inputs.ts";
import { listPage } from "./listing.ts";
import { checkUnprotected, findGroup, groupArn, nameIn } from "./names.ts";

const RETENTION_DAYS = [
  1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365, 400, 545, 731, 1096, 1827, 2192, 2557, 2922, 3288, 3653,
];

export function createLogGroup(input: Input<"CreateLogGroup">, { account }: Context): undefined {
  const {
    logGroupName: name,
    logGroupClass = "STANDARD",
    tags = {},
    kmsKeyId,
    deletionProtectionEnabled: isProtected = false,
  } = input;
  if (name.startsWith("aws/")) throw invalidParameter("reservedName", "Log group names cannot start with aws/.");
  if (account.groups.has(name))
    throw apiError("ResourceAlreadyExistsException", "groupExists", "The specified log group already exists");
  if (account.groups.size >= ACCOUNT_LIMITS.groups)
    throw apiError("LimitExceededException", "groupCount", `The mock holds ${ACCOUNT_LIMITS.groups} groups at most.`);
  account.addGroup(name, { logGroupClass, tags, kmsKeyId, isProtected });
}

export function deleteLogGroup(
  { logGroupName: name }: Input<"DeleteLogGroup">,
  { account, store }: Context,
): undefined {
  const group = findGroup(account, name);
  checkUnprotected(group);
  for (const stream of group.streams.keys()) store?.drop({ group: name, stream });
  account.groups.delete(name);
}

/** A search for either of these two classes finds both. */
const searchedAs = (logGroupClass: string) => (logGroupClass === "ESSENTIALS" ? "INFREQUENT_ACCESS" : logGroupClass);

export function describeLogGroups(input: Input<"DescribeLogGroups">, { account, region }: Context): object {
  const { logGroupNamePrefix: prefix, logGroupNamePattern: pattern, logGroupClass: wanted } = input;
  const names = input.logGroupIdentifiers?.map(nameIn);
  if (prefix !== undefined && pattern !== undefined) {
    const message = "LogGroup name prefix and LogGroup name pattern are mutually exclusive parameters.";
    throw invalidParameter("exclusiveParameters", message);
  }
  if (names && (prefix ?? pattern ?? wanted) !== undefined)
    throw invalidParameter(
      "exclusiveParameters",
      "logGroupIdentifiers takes no other filter but includeLinkedAccounts.",
    );
  const matches = [...account.groups]
    .filter(
      ([name]) => name.startsWith(prefix ?? "") && name.includes(pattern ?? "") && names?.includes(name) !== false,
    )
    .filter(([, group]) => wanted === undefined || searchedAs(group.logGroupClass) === searchedAs(wanted));
  const { page, nextToken } = listPage(input, matches, ([name]) => name);
  const logGroups = page.map(([name, group]) => ({
    logGroupName: name,
    creationTime: group.createdAtMs,
    arn: `${groupArn(region, name)}:*`,
    ...(pattern === undefined && details(groupArn(region, name), group)),
  }));
  return { logGroups, nextToken };
}

function details(arn: string, group: LogGroup): object {
  return {
    retentionInDays: group.retentionDays,
    metricFilterCount: 0,
    storedBytes: 0,
    kmsKeyId: group.kmsKeyId,
    logGroupClass: group.logGroupClass,
    logGroupArn: arn,
    deletionProtectionEnabled: group.isProtected,
    bearerTokenAuthenticationEnabled: group.bearerEnabled || undefined,
  };
}

export function putRetentionPolicy(input: Input<"PutRetentionPolicy">, { account }: Context): undefined {
  if (!RETENTION_DAYS.includes(input.retentionInDays))
    throw invalidParameter("retention", `Invalid retention value. Valid values are: [${RETENTION_DAYS.join(", ")}]`);
  findGroup(account, input.logGroupName).retentionDays = input.retentionInDays;
}

export function deleteRetentionPolicy(input: Input<"DeleteRetentionPolicy">, { account }: Context): undefined {
  findGroup(account, input.logGroupName).retentionDays = undefined;
}

export function putBearerTokenAuthentication(
  input: Input<"PutBearerTokenAuthentication">,
  { account }: Context,
): undefined {
  findGroup(account, nameIn(input.logGroupIdentifier)).bearerEnabled = input.bearerTokenAuthenticationEnabled;
}

export function putLogGroupDeletionProtection(
  input: Input<"PutLogGroupDeletionProtection">,
  { account }: Context,
): undefined {
  findGroup(account, nameIn(input.logGroupIdentifier)).isProtected = input.deletionProtectionEnabled;
}
