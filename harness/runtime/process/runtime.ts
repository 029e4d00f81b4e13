import { readMachine } from "../../../containers/collector/machine.ts";
import type { Subject } from "../../catalog/subject-schema.ts";
import { RunError } from "../../errors.ts";
import { hardwareOf } from "../hardware.ts";
import { localServer } from "../program/java-server.ts";
import { describeLocations, locate } from "../program/locate.ts";
import { commandFor, fetchProgram } from "../program/program.ts";
import type { Activity, Host, Prepared, Runtime, SubjectChoice } from "../runtime.ts";
import { Unavailable } from "../unavailable.ts";
import { whyNoBubblewrap } from "./bubblewrap.ts";
import { taskset } from "./child.ts";
import { ProcessEnvironment } from "./environment.ts";

const localPlatform = `${process.platform}-${process.arch}`;

export class ProcessRuntime implements Runtime {
  readonly name = "process";

  async host(): Promise<Host> {
    const machine = readMachine();
    const { cores, kernel } = machine;
    return { hardware: hardwareOf(machine), cores, canPin: taskset !== undefined, kernel, engine: null };
  }

  async describe(subject: Subject): Promise<string> {
    return describeLocations(locate(subject, {}, localPlatform));
  }

  async prepare(subject: Subject, choice: SubjectChoice, activity: Activity): Promise<Prepared> {
    if (choice.image) throw new Unavailable("--image needs Docker. To run a local program, use --binary.");
    const program = await fetchProgram(locate(subject, choice, localPlatform), subject, choice, activity);
    return {
      version: program.version,
      origin: program.origin,
      async open(options) {
        if (options.cpuLimit !== undefined || options.memoryLimitBytes !== undefined) {
          throw new RunError(
            "the process runtime cannot enforce a CPU or memory limit. Use --runtime docker, or drop --cpu-limit and --mem-limit.",
          );
        }
        const why = options.sandbox && whyNoBubblewrap();
        if (why) throw new RunError(`The case's steps need a sandbox, and ${why}.`);
        const places = { node: process.execPath, file: program.file };
        return new ProcessEnvironment(subject.dir, (launch) => commandFor(program, launch, places), options, {
          programFile: program.file,
          server: options.server && (await localServer(options.server, activity)),
        });
      },
    };
  }
}
