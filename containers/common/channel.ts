import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { createBirpc } from "birpc";

/** A set of calls, each with at most one JSON argument and a JSON result. */
export type Calls<T> = { [Name in keyof T]: (argument: never) => unknown };
export type Handlers<T extends Calls<T>> = {
  [Name in keyof T]: (...argument: Parameters<T[Name]>) => ReturnType<T[Name]> | Promise<ReturnType<T[Name]>>;
};

/** Only birpc reads a message. */
export type Message = object;

/** An object, as JSON would turn an undefined argument in a list into null. */
type Request = { name: string; argument: unknown };
/** An error goes as its text, as JSON would drop an Error's message. */
type Reply = { result?: unknown; error?: string };
type Peer = { call(request: Request): Promise<Reply>; tell(request: Request): void };

/** The other side went away before it answered. */
export class ChannelClosed extends Error {}

/** Typed calls in both directions over any ordered transport. `Remote` is what the other side answers. */
export class Channel<Remote extends Calls<Remote>, Local extends Calls<Local> = Record<never, never>> {
  readonly #rpc;
  #receive: (message: Message) => void = () => {};
  #handlers: Record<string, ((argument: unknown) => unknown) | undefined> = {};
  #closed: ChannelClosed | undefined;

  constructor(send: (message: Message) => void) {
    const local: Peer = {
      call: (request) => this.#reply(request),
      // birpc would swallow a handler's error. As an unhandled rejection, it ends the process.
      tell: ({ name, argument }) => void (async () => this.#handlers[name]?.(argument))(),
    };
    this.#rpc = createBirpc<Peer, Peer, false>(local, {
      post: (message) => this.#closed || send(message),
      on: (receive) => {
        this.#receive = receive;
      },
      proxify: false,
      timeout: -1,
    });
  }

  answer(handlers: Handlers<Local>): this {
    this.#handlers = handlers as never;
    return this;
  }

  async call<Name extends keyof Remote & string>(
    name: Name,
    ...[argument]: Parameters<Remote[Name]>
  ): Promise<ReturnType<Remote[Name]>> {
    if (this.#closed) throw this.#closed;
    const { result, error } = await this.#rpc.$call("call", { name, argument });
    if (error !== undefined) throw new Error(error);
    return result as ReturnType<Remote[Name]>;
  }

  /** Sends a call without waiting for an answer. */
  tell<Name extends keyof Remote & string>(name: Name, ...[argument]: Parameters<Remote[Name]>): void {
    if (!this.#closed) void this.#rpc.$callEvent("tell", { name, argument });
  }

  receive(message: Message): void {
    this.#receive(message);
  }

  close(reason = "the other side ended"): void {
    this.#closed ??= new ChannelClosed(reason);
    this.#rpc.$close(this.#closed);
  }

  async #reply({ name, argument }: Request): Promise<Reply> {
    try {
      const handler = this.#handlers[name];
      return handler ? { result: await handler(argument) } : { error: `unknown call "${name}"` };
    } catch (error) {
      return { error: error instanceof Error ? error.message : String(error) };
    }
  }
}

/** A channel over a pair of streams, one JSON message a line. */
export function streamChannel<Remote extends Calls<Remote>, Local extends Calls<Local> = Record<never, never>>(
  input: Readable,
  output: Writable,
): Channel<Remote, Local> {
  const channel = new Channel<Remote, Local>((message) => output.write(`${JSON.stringify(message)}\n`));
  output.on("error", (error) => channel.close(error.message));
  input.on("close", () => channel.close());
  createInterface({ input })
    .on("line", (line) => {
      try {
        const message: unknown = JSON.parse(line);
        if (typeof message !== "object" || !message) throw new TypeError();
        channel.receive(message);
      } catch {
        channel.close(`it wrote a line that is no control message: ${line.slice(0, 200)}`);
      }
    })
    .on("error", (error) => channel.close(error.message))
    .on("close", () => channel.close());
  return channel;
}

/** A helper's end of its control channel. The helper ends with its stdin, so that it never outlives the harness. */
export function helperChannel<Remote extends Calls<Remote>, Local extends Calls<Local>>(): Channel<Remote, Local> {
  process.stdin.on("end", () => process.exit(0));
  process.stdout.on("error", () => process.exit(0));
  return streamChannel(process.stdin, process.stdout);
}
