import type { LedgerReport, ReceiverCalls, ReceiverNews } from "../../containers/receiver/control.ts";
import type { Hide } from "../plan/trial.ts";
import type { Helper } from "../runtime/runtime.ts";
import { HelperLink } from "./helper-link.ts";
import type { Watchdog } from "./watchdog.ts";

/** The link to the receiver. Its examples quote what the subject sent, so secrets are hidden in them as they arrive. */
export class ReceiverLink extends HelperLink<ReceiverCalls, ReceiverNews> {
  readonly #hide: Hide;

  constructor(helper: Helper, watchdog: Watchdog, hide: Hide = (text) => text) {
    super("receiver", { ...helper, log: () => hide(helper.log()) }, watchdog);
    this.#hide = hide;
  }

  override async call<Name extends keyof ReceiverCalls>(
    name: Name,
    ...argument: Parameters<ReceiverCalls[Name]>
  ): Promise<ReturnType<ReceiverCalls[Name]>> {
    const answer = await super.call(name, ...argument);
    if (name !== "ledgerReport") return answer;
    for (const example of (answer as LedgerReport).examples) {
      example.expected &&= this.#hide(example.expected);
      example.received &&= this.#hide(example.received);
    }
    return answer;
  }
}
