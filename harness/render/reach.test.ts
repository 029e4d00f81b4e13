import { expect, test } from "vitest";
import { SDK_PARTITIONS } from "../../containers/protocols/aws/testing/sdk-partitions.ts";
import { caseFrom, SUBJECT, subjectFrom } from "../catalog/testing/files.ts";
import { planTrials } from "../plan/plan.ts";
import { needsAwsHost } from "./reach.ts";

const dialsAws = (template) =>
  needsAwsHost(planTrials([{ case: caseFrom(), subject: subjectFrom(SUBJECT, template) }]).trials[0]);

test.for(SDK_PARTITIONS)("a config with a host name or only a region of $name dials AWS", ({ regions, domains }) => {
  const templates = [`region ${regions[0]}`, ...domains.map((domain) => `{{ sink.url }} logs.${domain}`)];
  expect(templates.map(dialsAws)).toEqual([true, true, true]);
  expect(dialsAws(`{{ sink.url }} region ${regions[0]}`)).toBe(false);
});
