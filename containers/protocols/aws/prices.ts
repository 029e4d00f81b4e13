/**
 * From the price of AWS's GB, which is 2^30 bytes: the examples of CloudWatch's pricing page count 1,024 GB to a TB, and
 * S3's pricing page and EFS's manual define the unit so.
 */
export const perTerabyte = (dollarsPerGigabyte: number) => (dollarsPerGigabyte * 1e12) / 2 ** 30;

export const priceSource = (page: string) => `AWS's ${page} pricing for us-east-1, as others quoted it in 2026`;
