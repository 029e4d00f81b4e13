import { AWS_DOMAIN, DEFAULT_REGION, partitionOf, REGION } from "./partitions.ts";

/** The names of a service in each region that the text mentions, and any that it spells out. */
export function awsHostsIn(text: string, service: string): string[] {
  const services = [service, `${service}-fips`];
  const regions = [DEFAULT_REGION, ...(text.match(new RegExp(REGION, "g")) ?? [])];
  const regional = regions.flatMap((region) =>
    services.flatMap((name) => partitionOf(region).domains.map((domain) => `${name}.${region}.${domain}`)),
  );
  const spelt =
    text.toLowerCase().match(new RegExp(`(?<![a-z0-9.-])[a-z0-9][a-z0-9.-]*\\.${AWS_DOMAIN.source}`, "g")) ?? [];
  return [...new Set([`${service}.amazonaws.com`, ...regional, ...spelt.filter((host) => isHostOf(service, host))])];
}

export function isHostOf(service: string, host: string): boolean {
  return AWS_DOMAIN.test(host) && host.split(".").some((label) => label === service || label === `${service}-fips`);
}
