// The command, with the shorter waits that a test asks for, and with ports that no other trial can take.
import { main } from "../../dist/harness/cli/main.js";
import { ProcessEnvironment } from "../../dist/harness/runtime/process/environment.js";
import { ownLoopbackAddress } from "./loopback.js";
import { SHARED_HOST_WAITS } from "./waits.js";

ProcessEnvironment.loopbackAddress = ownLoopbackAddress;
await main({ ...SHARED_HOST_WAITS, ...JSON.parse(process.env.WEIR_TEST_WAITS ?? "{}") });
