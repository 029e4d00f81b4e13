import type { Variant } from "../transforms/transform.ts";
import type { LineForm, Shape } from "./form.ts";

export type { LineForm };

/** In place of seeded log text, so that a filter treats all events of a form alike. */
const FIXED_TEXT = "order served to the customer ";

function headOf(form: LineForm, nowMs: number): string {
  const time = new Date(nowMs);
  const [, day = "", month, , clock] = time.toUTCString().split(" ");
  if (form === "syslog-3164") return `<11>${month} ${day.replace(/^0/, " ")} ${clock} web-1 app[7]: `;
  if (form === "syslog-5424") return `<11>1 ${time.toISOString()} web-1 app 7 ID1 - `;
  return form === "dated" ? `${time.toISOString().slice(0, 23).replace("T", " ")} ERROR ` : "";
}

/** A short line of the form, with no marker. */
export function exampleLine(form: LineForm, nowMs: number): string {
  const text = FIXED_TEXT.trimEnd();
  return form === "json" ? JSON.stringify({ level: "info", msg: text }) : headOf(form, nowMs) + text;
}

/** Whether its lines state a time, which the subject may read in any zone. */
export const statesTime = (form: LineForm) => headOf(form, 0) !== "";

export function inLineForm(form: LineForm, shape: Shape, nowMs: number): { shape: Shape; variant: Variant } {
  const json = shape.json || (form === "json" && !shape.blank);
  return { shape: { fill: FIXED_TEXT, ...shape, json }, variant: json ? {} : { head: headOf(form, nowMs) } };
}
