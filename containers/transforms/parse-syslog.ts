import { forEachApp, type TransformDeclaration, type Variant } from "./transform.ts";

/** That of each variant. Info comes first, because probes use the first. */
export const SEVERITIES = [6, 7, 5, 3, 6, 7, 4, 2];

const either = (number: number) => [number, String(number)];

export function syslogVariants(timeMs: number): Variant[] {
  return forEachApp((app, index) => {
    const priority = (16 + index) * 8 + (SEVERITIES[index] as number);
    const time = new Date(timeMs - index * 1000 + 111 * (index + 1)).toISOString();
    const [host, pid, msgid] = [`web-${index + 1}`, 4021 + 37 * index, `ID${47 + index}`];
    // The common formats, which the codec can compare. The slow path accepts any other format of the same instant.
    const times = ["Z", "+00:00", "000Z", "000+00:00", "000000Z"].map((end) => time.replace("Z", end));
    return {
      head: `<${priority}>1 ${time} ${host} ${app} ${pid} ${msgid} - `,
      fields: { priority: either(priority), time: times, host: [host], app: [app], pid: either(pid), msgid: [msgid] },
      statedMs: Date.parse(time),
    };
  });
}

export const parseSyslog: TransformDeclaration = { parsesLines: true, variants: syslogVariants };
