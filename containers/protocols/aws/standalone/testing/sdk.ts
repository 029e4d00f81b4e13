import { CloudWatchLogs } from "@aws-sdk/client-cloudwatch-logs";
import { start } from "../start.ts";

export const KEYS = { accessKeyId: "AKIDTEST", secretAccessKey: "made-up" };
export const WEB = { logGroupName: "app", logStreamName: "web" };

/** The AWS SDK, with everything set that it would otherwise look up, and without retries. */
export function sdkFor(context, endpoint, config = {}) {
  const settings = { region: "us-east-1", credentials: { ...KEYS }, defaultsMode: "standard", maxAttempts: 1 };
  const sdk = new CloudWatchLogs({ endpoint, ...settings, ...config });
  context.onTestFinished(() => sdk.destroy());
  return sdk;
}

/** The standalone mock in this process, with the group and the stream of WEB. */
export async function startMock(context, flags = {}) {
  const defaults = { host: "127.0.0.1", port: 0, logGroup: "app", serviceTime: 0 };
  const said = [];
  const { urls, close } = await start(
    { ...defaults, logStream: "logGroup" in flags ? undefined : "web", ...flags },
    (text) => said.push(text),
  );
  context.onTestFinished(close);
  return { url: urls[0], said, sdk: sdkFor(context, urls[0]) };
}

/** One millisecond apart. */
export function eventsOf(messages, firstMs = Date.now()) {
  return messages.map((message, i) => ({ timestamp: firstMs + i, message }));
}

export const messagesOf = ({ events }) => events.map(({ message }) => message);
