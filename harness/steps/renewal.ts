// Keys and certificates that are replaced while the subject runs.
import { EXPIRY_LEEWAY_MS, expiryOf } from "../../containers/protocols/aws/access-keys.ts";
import { atRest, flowsAgain, inSeconds } from "./flow.ts";
import { poll } from "./poll.ts";
import { ENDED, type Need, type Outcome, type StepContext, type StepDeclaration, SubjectFailure } from "./step.ts";

const SIGNED: Need = { what: "a sink of AWS", isMet: (_, sink) => sink.destination?.awsService !== undefined };

/** The keys of Weir's that the outputs were last sent, once events flow. */
async function keysInUse(context: StepContext): Promise<string[]> {
  await flowsAgain(context, context.patienceMs());
  return [...new Set(Object.values(await context.receiver.call("latestKeys")))];
}

/**
 * Few makers promise that a file is read again, and whoever replaces it can restart the subject. So a subject that needs
 * that is reported, and fails only if it loses events meanwhile.
 */
async function takenUp(context: StepContext, what: string): Promise<Outcome> {
  const { renewalMs, graceMs, lateMs } = context.waits;
  const tookMs = await flowsAgain(context, renewalMs);
  if (tookMs !== undefined) return { confirmed: true, evidence: `the subject used ${what} after ${inSeconds(tookMs)}` };
  if (context.hasEnded) return { confirmed: true, evidence: `${what} came, and the subject ended` };
  // Any subject can lose a line that is on its way over plain TCP. One whose input is backed up will read no more.
  await context.pause(lateMs).catch((error) => {
    if (!(error instanceof SubjectFailure)) throw error;
  });
  if (!(await context.restart("SIGTERM", graceMs))) return ENDED;
  await context.resume();
  const remark = `it did not use ${what} within ${inSeconds(renewalMs)}, and was restarted`;
  if ((await flowsAgain(context, context.patienceMs())) === undefined && !context.hasEnded)
    throw new SubjectFailure(`The subject did not use ${what}, even after a restart.`);
  return { confirmed: true, evidence: remark, remark };
}

const rotateKeys: StepDeclaration = {
  description:
    "The subject's credentials file gets new keys. After `delay`, the old ones are refused for good. A subject that has not used the new ones after 60 s is restarted.",
  reads: ["delay"],
  needs: SIGNED,
  setup: "key-file",
  lastsForDelay: true,
  isForCasesOnly: true,
  async run(context, { delay }) {
    const old = (await keysInUse(context)).filter((id) => Number.isNaN(expiryOf(id)));
    if (old.length === 0)
      return { confirmed: false, evidence: "the subject does not sign with the keys of its credentials file" };
    await context.changeKeys();
    await context.wait(delay);
    for (const id of old) await context.receiver.call("revokeKey", id);
    return takenUp(context, "the new keys");
  },
};

const renewRole: StepDeclaration = {
  description:
    "The subject's keys are those of a role, from STS, and are valid for 20 s. The step waits until they have expired.",
  reads: [],
  needs: SIGNED,
  setup: "role",
  alone: "search",
  async run(context) {
    const { roleKeysMs, unansweredMs } = context.waits;
    const expiries = (await keysInUse(context)).map(expiryOf).filter((atMs) => atMs - Date.now() < 2 * roleKeysMs);
    if (expiries.length === 0)
      return { confirmed: false, evidence: "the subject does not sign with the keys of its role" };
    await poll(context, 3 * roleKeysMs, async () => Date.now() > Math.max(...expiries) + EXPIRY_LEEWAY_MS);
    const tookMs = await flowsAgain(context, unansweredMs);
    if (tookMs === undefined && !context.hasEnded) {
      throw new SubjectFailure(
        `The keys of its role expired, and the subject got no new ones within ${inSeconds(unansweredMs)}.`,
      );
    }
    return {
      confirmed: true,
      evidence: `its keys expired, and ${context.hasEnded ? "it ended" : "it went on with new ones"}`,
    };
  },
};

const renewCertificate: StepDeclaration = {
  description:
    "The CA file is replaced, and the sink closes its connections and shows a certificate of the new CA. A subject that does not trust that after 60 s is restarted.",
  reads: [],
  needs: { what: "a sink that is no real server", isMet: (_, sink) => !sink.server },
  setup: "tls",
  alone: "search",
  async run(context) {
    const { receiver } = context;
    await atRest(context, async () => {
      await context.changeTrust(await receiver.call("makeCertificate"));
      await receiver.call("showCertificate");
      await receiver.call("actOnConnections", { action: "close" });
    });
    return takenUp(context, "the new CA");
  },
};

export const RENEWAL_STEPS = {
  "rotate-keys": rotateKeys,
  "renew-role": renewRole,
  "renew-certificate": renewCertificate,
};
