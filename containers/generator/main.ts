import { helperChannel } from "../common/channel.ts";
import { watchOwnStalls } from "../common/usage.ts";
import { isWorker, runWorker } from "../common/worker-pool.ts";
import type { GeneratorCalls } from "./control.ts";
import { coordinator, generatorWorker } from "./coordinator.ts";

watchOwnStalls();
if (isWorker) runWorker(generatorWorker);
else helperChannel<Record<never, never>, GeneratorCalls>().answer(coordinator());
