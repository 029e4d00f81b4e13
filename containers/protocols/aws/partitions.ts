export const ACCOUNT_ID = "123456789012";
export const DEFAULT_REGION = "us-east-1";

interface Partition {
  /** As in an ARN. */
  name: string;
  /** What stands before the compass direction in the names of its regions. */
  areas: string[];
  /** The usual one, and then the dual-stack one. */
  domains: string[];
}

const COMMERCIAL: Partition = {
  name: "aws",
  areas: ["af", "ap", "ca", "eu", "il", "me", "mx", "sa", "us"],
  domains: ["amazonaws.com", "api.aws"],
};

/** A test compares these with the AWS SDK's, which is too large to be a dependency of the command. */
const PARTITIONS: Partition[] = [
  COMMERCIAL,
  { name: "aws-us-gov", areas: ["us-gov"], domains: COMMERCIAL.domains },
  { name: "aws-cn", areas: ["cn"], domains: ["amazonaws.com.cn", "api.amazonwebservices.com.cn"] },
  { name: "aws-eusc", areas: ["eusc-de"], domains: ["amazonaws.eu", "api.amazonwebservices.eu"] },
  { name: "aws-iso", areas: ["us-iso"], domains: ["c2s.ic.gov", "api.aws.ic.gov"] },
  { name: "aws-iso-b", areas: ["us-isob"], domains: ["sc2s.sgov.gov", "api.aws.scloud"] },
  { name: "aws-iso-e", areas: ["eu-isoe"], domains: ["cloud.adc-e.uk", "api.cloud-aws.adc-e.uk"] },
  { name: "aws-iso-f", areas: ["us-isof"], domains: ["csp.hci.ic.gov", "api.aws.hci.ic.gov"] },
];

const AREAS = PARTITIONS.flatMap(({ areas }) => areas);
/** Longest first, as `amazonaws.com` is also the start of `amazonaws.com.cn`. */
const DOMAINS = PARTITIONS.flatMap(({ domains }) => domains).sort((a, b) => b.length - a.length);

/** Finds the name of a region in a text. */
export const REGION = new RegExp(`\\b(?:${AREAS.join("|")})-(?:north|south|east|west|central){1,2}-\\d+\\b`);

/** Finds the domain of any partition in a text. */
export const AWS_DOMAIN = new RegExp(`\\b(?:${DOMAINS.join("|").replaceAll(".", "\\.")})\\b`);

/** As in AWS's SDKs, a region that is not known is in the commercial partition. */
export function partitionOf(region: string): Partition {
  const area = region.split("-").slice(0, -2).join("-");
  return PARTITIONS.find(({ areas }) => areas.includes(area)) ?? COMMERCIAL;
}
