import { loadCatalog } from "../catalog/catalog.ts";
import { EXIT, UsageError } from "../errors.ts";
import { exampleEvents } from "../plan/example-events.ts";
import { render } from "../render/render.ts";
import { exampleWiring } from "../render/wiring.ts";
import { type SelectionFlags, select } from "../request/selection.ts";
import { formatParams } from "../results/format.ts";
import { printable } from "../results/printable.ts";
import { checkedPlan } from "../sweep/checked-plan.ts";

const SHOWN_EVENTS = 8;

export function config(flags: SelectionFlags): number {
  const { pairs, options, warnings } = select(loadCatalog(), flags);
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  if (options.subjectVersions?.[1]) throw new UsageError("a config is for one release. Give --subject-version one.");
  const [trial, ...others] = pairs.length === 1 ? checkedPlan(pairs, options).trials : [];
  if (!trial) throw new UsageError("a config is for one case and one subject. Name them with --case and --subject.");
  if (others.length > 0) console.error(`This is the config for ${formatParams(trial.params)}. Choose with --set.`);
  process.stdout.write(render(trial, exampleWiring(trial)).config);
  if (trial.sample) {
    const events = exampleEvents(trial, Math.min(SHOWN_EVENTS, Math.max(2, trial.sample.length)));
    console.error(printable(["", "The first events, as they will be sent:", ...events].join("\n")));
  }
  return EXIT.passed;
}
