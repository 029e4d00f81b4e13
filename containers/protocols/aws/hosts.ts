import { AWS_DOMAIN, DEFAULT_REGION, partitionOf, REGION } from "./partitions.ts";

/** The names of a service and of STS in each region that the text mentions, and any that it spells out. */
export function awsHostsIn(text: string, service: string): string[] {
  const services = [service, "sts"].flatMap((name) => [name, `${name}-fips`]);
  const regions = [DEFAULT_REGION, ...(text.match(new RegExp(REGION, "g")) ?? [])];
  const regional = regions.flatMap((region) =>
    services.flatMap((name) => partitionOf(region).domains.map((domain) => `${name}.${region}.${domain}`)),
  );
  const spelt = text.toLowerCase().match(new RegExp(`[a-z0-9][a-z0-9.-]*\\.${AWS_DOMAIN.source}`, "g")) ?? [];
  const isServed = (host: string) => host.split(".").some((label) => services.includes(label));
  return [...new Set(["sts.amazonaws.com", ...regional, ...spelt.filter(isServed)])];
}
