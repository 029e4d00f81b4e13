import { readFileSync } from "node:fs";

interface Keys {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
}

/** A role's keys are renewed this long before they expire. */
const EARLY_MS = 5000;
const STS_TIMEOUT_MS = 10_000;
const { env } = process;

let role: { keys: Keys; expiresAtMs: number } | undefined;

function keysInFile(path: string): Keys {
  const text = readFileSync(path, "utf8");
  const value = (key: string) => new RegExp(`^aws_${key} *= *(.*)`, "m").exec(text)?.[1] ?? "";
  return { accessKeyId: value("access_key_id"), secretAccessKey: value("secret_access_key") };
}

async function assumeRole(tokenFile: string): Promise<NonNullable<typeof role>> {
  const body = new URLSearchParams({
    Action: "AssumeRoleWithWebIdentity",
    RoleArn: `${env.AWS_ROLE_ARN}`,
    WebIdentityToken: readFileSync(tokenFile, "utf8"),
  });
  const request = { method: "POST", body, signal: AbortSignal.timeout(STS_TIMEOUT_MS) };
  const answer = await (await fetch(`https://sts.${env.AWS_REGION}.amazonaws.com/`, request)).text();
  const value = (name: string) => new RegExp(`<${name}>(.*?)<`).exec(answer)?.[1] ?? "";
  const keys = { accessKeyId: value("AccessKeyId"), secretAccessKey: value("SecretAccessKey") };
  return { keys: { ...keys, sessionToken: value("SessionToken") }, expiresAtMs: Date.parse(value("Expiration")) };
}

/** The keys to sign with now. Undefined stands for those of the environment. */
export async function currentKeys(): Promise<Keys | undefined> {
  if (env.AWS_SHARED_CREDENTIALS_FILE) return keysInFile(env.AWS_SHARED_CREDENTIALS_FILE);
  if (!env.AWS_WEB_IDENTITY_TOKEN_FILE) return undefined;
  if (!role || Date.now() > role.expiresAtMs - EARLY_MS) role = await assumeRole(env.AWS_WEB_IDENTITY_TOKEN_FILE);
  return role.keys;
}
