import { Firehose } from "@aws-sdk/client-firehose";
import { Kinesis } from "@aws-sdk/client-kinesis";
import { S3 } from "@aws-sdk/client-s3";
import { onTestFinished } from "vitest";

export const KEYS = { accessKeyId: "AKIDTEST", secretAccessKey: "made-up-secret" };

/** AWS's SDK, with everything set that it would otherwise look up, and without retries. */
function clientOf(Client) {
  return (endpoint, config = {}) => {
    const settings = { region: "us-east-1", credentials: { ...KEYS }, defaultsMode: "standard", maxAttempts: 1 };
    const client = new Client({ endpoint, ...settings, ...config });
    onTestFinished(() => client.destroy());
    return client;
  };
}

export const [firehoseAt, kinesisAt, s3At] = [Firehose, Kinesis, S3].map(clientOf);

/** The status and the name of the error with which a call fails. */
export const failureOf = (call) =>
  call.then(
    () => "no failure",
    (error) => `${error.$metadata?.httpStatusCode} ${error.name}`,
  );
