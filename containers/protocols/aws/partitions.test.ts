import { expect, test } from "vitest";
import { AWS_DOMAIN, partitionOf, REGION } from "./partitions.ts";
import { regionOf } from "./request-region.ts";
import { SDK_PARTITIONS } from "./testing/sdk-partitions.ts";

test.for(SDK_PARTITIONS)("knows the regions and domains that the SDK has for $name", ({ name, regions, domains }) => {
  expect(regions.map((region) => `region: ${region}`.match(REGION)?.[0])).toEqual(regions);
  expect(regions.map(partitionOf)).toMatchObject(regions.map(() => ({ name, domains })));
  expect(domains.map((domain) => `https://logs.${domain}/`.match(AWS_DOMAIN)?.[0])).toEqual(domains);
});

test("a word that only begins like a domain is none", () => {
  expect("api.awsome.example").not.toMatch(AWS_DOMAIN);
});

test("an unsigned request has the region of its host name, or else the default", () => {
  const hosts = ["sts.us-iso-east-1.c2s.ic.gov", "127.0.0.1:4599"];
  expect(hosts.map((host) => regionOf({ headers: { host } }))).toEqual(["us-iso-east-1", "us-east-1"]);
});
