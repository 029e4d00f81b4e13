// All that `import "weir"` gives. Each name here is a promise to users.

export type {
  FaultStep,
  LogEvent,
  MockReport,
  StoredObject,
  StoredRecord,
} from "../containers/protocols/aws/standalone/types.ts";
export type { CheckAnswer } from "./check/answer.ts";
export { type CheckOptions, check, type RunOptions, run } from "./library/commands.ts";
export { type Mock, type MockOptions, startMock } from "./library/mock.ts";
export type { Row } from "./results/schema.ts";
