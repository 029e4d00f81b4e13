// The command, with the shorter waits that a test asks for, and with ports that no other trial can take.
import { main } from "../../dist/harness/cli/main.js";
import { ProcessEnvironment } from "../../dist/harness/runtime/process/environment.js";

ProcessEnvironment.isHostShared = true;
await main(JSON.parse(process.env.WEIR_TEST_WAITS ?? "{}"));
