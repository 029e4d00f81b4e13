import type { IncomingMessage, RequestListener } from "node:http";
import type { ServiceSpec } from "../../receiver/control.ts";
import { BodyReader } from "../../receiver/serving/body.ts";
import { STALL_MS } from "../../receiver/serving/http-server.ts";
import { mediaType } from "../../receiver/serving/media-type.ts";
import { Refusal } from "../../receiver/serving/refusal.ts";
import { roleKeys } from "./access-keys.ts";
import { reply } from "./errors.ts";
import { ACCOUNT_ID, partitionOf } from "./partitions.ts";
import { regionOf } from "./request-region.ts";

const BODY_BYTES = 4096;
const identity = (
  partition: string,
) => `<GetCallerIdentityResponse xmlns="https://sts.amazonaws.com/doc/2011-06-15/"><GetCallerIdentityResult>
<Arn>arn:${partition}:iam::${ACCOUNT_ID}:root</Arn><UserId>${ACCOUNT_ID}</UserId><Account>${ACCOUNT_ID}</Account>
</GetCallerIdentityResult></GetCallerIdentityResponse>`;
const UNSUPPORTED =
  "The mock is CloudWatch Logs, S3, Firehose and Kinesis. Of other services it has only STS GetCallerIdentity.";

const ROLE_ACTIONS = ["AssumeRole", "AssumeRoleWithWebIdentity"];

function credentials(action: string, partition: string, lastMs?: number): string {
  const keys = Object.entries(roleKeys(lastMs)).map(([name, value]) => `<${name}>${value}</${name}>`);
  return `<${action}Response xmlns="https://sts.amazonaws.com/doc/2011-06-15/"><${action}Result><Credentials>
${keys.join("")}</Credentials>
<AssumedRoleUser><Arn>arn:${partition}:sts::${ACCOUNT_ID}:assumed-role/weir/weir</Arn><AssumedRoleId>weir</AssumedRoleId></AssumedRoleUser>
</${action}Result></${action}Response>`;
}

const actionInQuery = ({ url = "" }: IncomingMessage) =>
  url.startsWith("/?") ? new URLSearchParams(url.slice(1)).get("Action") : null;

function isFormCall(request: IncomingMessage): boolean {
  const isForm = request.method === "POST" && mediaType(request) === "application/x-www-form-urlencoded";
  return isForm && request.url === "/" && request.headers["x-amz-target"] === undefined;
}

/** AWS_ENDPOINT_URL sends every service here, and watchtower asks STS for the account number before it tags a group. */
export function withCallerIdentity(
  others: RequestListener,
  onRefusal: (call: string, refusal: Refusal) => void,
  { grantsRoles, keysLastMs }: { grantsRoles?: boolean } & Pick<ServiceSpec, "keysLastMs"> = {},
): RequestListener {
  const bodies = new BodyReader(STALL_MS);
  async function readAction(request: IncomingMessage): Promise<string | null> {
    const body = await bodies.read(request, BODY_BYTES);
    if (!body) return null;
    const form = Buffer.concat(body.chunks, Math.min(body.byteLength, BODY_BYTES)).toString();
    bodies.release(body);
    return new URLSearchParams(form).get("Action");
  }
  return async (request, response) => {
    if (!isFormCall(request) && !actionInQuery(request)) return others(request, response);
    const action = actionInQuery(request) ?? (await readAction(request).catch(() => null));
    const partition = partitionOf(regionOf(request)).name;
    const contentType = "text/xml";
    if (action === "GetCallerIdentity") return reply(response, { status: 200, contentType, body: identity(partition) });
    if (grantsRoles && action && ROLE_ACTIONS.includes(action))
      return reply(response, { status: 200, contentType, body: credentials(action, partition, keysLastMs) });
    const body = `<ErrorResponse><Error><Code>InvalidAction</Code><Message>${UNSUPPORTED}</Message></Error></ErrorResponse>`;
    reply(response, { status: 400, contentType, body });
    onRefusal(action ?? "a form", new Refusal(400, "unknownCall", UNSUPPORTED));
  };
}

/** STS alone, for a subject that assumes a role. */
export function open({ keysLastMs }: Pick<ServiceSpec, "keysLastMs">): RequestListener {
  return withCallerIdentity(
    (_, response) => reply(response, { status: 404, contentType: "text/plain", body: UNSUPPORTED }),
    () => {},
    { grantsRoles: true, keysLastMs },
  );
}
