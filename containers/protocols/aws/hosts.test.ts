import { CloudWatchLogs } from "@aws-sdk/client-cloudwatch-logs";
import { expect, test } from "vitest";
import { awsHostsIn } from "./hosts.ts";
import { SDK_PARTITIONS } from "./testing/sdk-partitions.ts";

const { endpointProvider } = new CloudWatchLogs({ region: "us-east-1", defaultsMode: "standard" }).config;
const VARIANTS = [false, true].flatMap((UseFIPS) => [false, true].map((UseDualStack) => ({ UseFIPS, UseDualStack })));

test.for(SDK_PARTITIONS)("a config for $name gets every host name that the SDK would dial", ({ regions: [Region] }) => {
  const dialled = VARIANTS.map((variant) => endpointProvider({ Region, ...variant }).url.hostname);
  expect(awsHostsIn(`region ${Region}`, "logs")).toEqual(expect.arrayContaining(dialled));
});

test.for(["vpce-1.logs.cn-north-1.vpce.amazonaws.com.cn", "vpce-1.logs-fips.us-iso-east-1.vpce.c2s.ic.gov"])(
  "the private endpoint %s is taken whole, and another service's is not",
  (host) => {
    const hosts = awsHostsIn(`endpoint https://${host}/\nbucket ${host.replace("logs", "s3")}`, "logs");
    expect(hosts.filter((name) => name.startsWith("vpce-"))).toEqual([host]);
  },
);
