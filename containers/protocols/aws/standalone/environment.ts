import { devNull } from "node:os";
import { resolve } from "node:path";
import type { Flags } from "./flags.ts";

/** What would send an SDK to another endpoint, or give it real credentials. */
const LEADS_ELSEWHERE =
  /^AWS_(ENDPOINT_URL|IGNORE_CONFIGURED_|USE_(FIPS|DUALSTACK)_|(DEFAULT_)?PROFILE$|(SESSION|SECURITY|BEARER)_TOKEN|CREDENTIAL_|ROLE_|WEB_IDENTITY_|CONTAINER_)/;

/** The URL by which a client on this machine reaches one that the mock listens on. */
export const localUrl = (url: string) => url.replace("//0.0.0.0:", "//127.0.0.1:").replace("//[::]:", "//[::1]:");

/** Points AWS's SDKs and its CLI at the mock. */
export function mockVariables(flags: Flags, url: string, region = "us-east-1"): Record<string, string> {
  return {
    AWS_ENDPOINT_URL: localUrl(url),
    AWS_REGION: region,
    AWS_DEFAULT_REGION: region,
    AWS_ACCESS_KEY_ID: flags.accessKey ?? "test",
    AWS_SECRET_ACCESS_KEY: flags.secretKey ?? "test",
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    ...(flags.caFile && { AWS_CA_BUNDLE: resolve(flags.caFile) }),
  };
}

export function commandEnvironment(flags: Flags, url: string, inherited = process.env): NodeJS.ProcessEnv {
  const direct = [inherited.no_proxy ?? inherited.NO_PROXY, new URL(localUrl(url)).hostname].filter(Boolean).join(",");
  return {
    ...Object.fromEntries(Object.entries(inherited).filter(([name]) => !LEADS_ELSEWHERE.test(name))),
    ...mockVariables(flags, url, inherited.AWS_REGION || inherited.AWS_DEFAULT_REGION || undefined),
    no_proxy: direct,
    NO_PROXY: direct,
  };
}
