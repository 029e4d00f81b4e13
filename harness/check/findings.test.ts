import { expect, test } from "vitest";
import { explain } from "./findings.ts";
import { groupOutput, section, targetIn } from "./testing/targets.ts";

const target = () =>
  targetIn({ "my.conf": section("INPUT", "Name tail", "Path /var/log/containers/*.log") + groupOutput("g") });

test.for([
  [{ timeline: [{ do: "restart" }] }, ["db", "read_from_head"], expect.stringContaining("saves no positions")],
  [{ timeline: [{ do: "restart" }] }, ["type"], null],
  [{ timeline: [{ do: "restart" }] }, [], null],
  [{ timeline: [], events: [{ bytes: 65_536 }] }, ["buffer_max_size"], expect.stringMatching(/tail input/)],
])(
  "a fault of the defaults is the likely cause only if its own setting cured the failure (%#)",
  ([schedule, keys, cause]) => {
    expect(explain(target(), schedule, keys).likelyCause).toEqual(cause);
  },
);
