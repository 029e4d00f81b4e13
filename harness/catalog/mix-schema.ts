import { z } from "zod";
import { parseCount, parseDuration, parseSize, within } from "../../containers/common/units.ts";
import { MAX_EVENT_BYTES, MIN_EVENT_BYTES } from "../../containers/events/sizes.ts";
import { TRACE_NAMES } from "../../containers/events/traces.ts";
import { parsed, text } from "./fields.ts";
import { orWord } from "./parameters.ts";

/** A marker names its form in one byte, and some forms are the harness's own. */
const MAX_SHAPES = 64;

const oneLine = text.refine((value) => !/[\r\n]/.test(value), "an event is one line, so this cannot hold a line end.");

function parseOffset(typed: string): number {
  const ms = within(parseDuration, "0s", "3650d")(typed.replace(/^\s*[+-]/, ""));
  return typed.trim().startsWith("-") ? -ms : ms;
}

/** What each lane sends, in turn, over and over. */
export const mixSchema = z
  .array(
    z
      .strictObject({
        count: parsed(within(parseCount, 1, "1M")).default(1),
        bytes: parsed(orWord("oversize", within(parseSize, MIN_EVENT_BYTES, MAX_EVENT_BYTES))).optional(),
        text: oneLine.optional(),
        fill: oneLine.optional(),
        json: z.boolean().optional(),
        trace: z.enum(TRACE_NAMES).optional(),
        blank: z.boolean().optional(),
        invalidUtf8: z.boolean().optional(),
        equal: z.boolean().optional(),
        tenant: z
          .string()
          .regex(/^\w{1,32}$/, "a tenant is up to 32 letters, digits and _.")
          .optional(),
        /** From the start of the trial. */
        time: parsed(parseOffset).optional(),
      })
      .refine(
        ({ invalidUtf8, fill, json, blank }) => !(invalidUtf8 && (fill || json || blank)),
        "invalidUtf8 fills the event with its own bytes, so it cannot go with fill, json or blank.",
      )
      .refine(
        ({ trace, json, blank, invalidUtf8 }) => !(trace && (json || blank || invalidUtf8)),
        "a trace cannot go with json, blank or invalidUtf8.",
      ),
  )
  .min(1)
  .max(MAX_SHAPES, `a mix has at most ${MAX_SHAPES} kinds of event.`);
