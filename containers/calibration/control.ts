import type { PayloadSpec } from "../events/payload.ts";
import type { Sent } from "../generator/control.ts";
import type { Baseline, SinkKind } from "../protocols/registry.ts";
import type { Shape } from "../protocols/traits.ts";

export interface Target {
  host: string;
  port: number;
}

export interface Drive {
  sink: SinkKind;
  /** Names an alternative format of the sink's input. Undefined for the usual one. */
  form: string | undefined;
  shape: Shape | undefined;
  target: Target;
  payload: PayloadSpec;
  epochMs: number;
  windowAtMs: number;
  untilMs: number;
}

/** A calibration process replaces either the receiver or the subject. */
export interface CalibrationCalls {
  serve(baseline: Baseline): Target;
  counted(): { atMs: number; lines: number };
  /** Writes one buffer of lines over and over. */
  repeat(load: { target: Target; eventBytes: number; untilMs: number }): void;
  /** Loads a sink's driver, so that the warm-up does not have to. */
  loadDriver(sink: SinkKind): void;
  /** Sends the generator's events as a shipper would. */
  drive(drive: Drive): void;
  sent(): Sent;

  // Between two hosts, one process is at each end of the link.
  /** Counts newlines on every interface. Returns the port, as `echo` does. */
  serveLink(): number;
  echo(): number;
  /** Starts to ping an echo server. The next two calls report on those pings. */
  ping(target: Target): void;
  roundTripMs(): number;
  longestSilenceMs(): number;
  awaitName(wanted: { name: string; address: string; timeoutMs: number }): boolean;
}

export const LANES = 4;
