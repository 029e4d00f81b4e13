import type { Parser } from "../common/units.ts";
import type { PayloadSpec } from "../events/payload.ts";
import type { Transform } from "../transforms/registry.ts";

/** A group of jobs that the site scores together. */
export interface Family {
  id: string;
  title: string;
  /** A job whose source, sink and transform have different families belongs to the one with the highest priority. */
  priority: number;
  /** Its place among the site's tabs. */
  position: number;
}

export interface Address {
  host: string;
  port: number;
}

/** Where a real server runs. */
export interface ServerPlaces {
  /** Its own folder, which holds its files. */
  dir: string;
  listenHost: string;
  /** Where the helpers reach it, and a subject that reads from it. */
  address: Address;
  /** The receiver's port, through which a subject writes to it, and the port to which the receiver passes that on. */
  relay: Address | undefined;
  relayedPort: number;
  /** For its own use. */
  sparePort: number;
}

/** A real server on the JVM, which a trial starts in place of a mock. */
export interface Server {
  name: string;
  title: string;
  version: string;
  /** Its maker's image, and the folder of the jars in it. */
  image: { name: string; jars: string };
  /** Its jars as Maven names them, and the hash of those and of all that they need. */
  maven: { artifacts: string[]; sha256: string };
  leastJava: number;
  /** The files for its folder, and the arguments of `java`, but for the class path. */
  launch(places: ServerPlaces): { files: Record<string, string>; args: string[] };
}

/** What the rest of Weir may know of a source. */
export interface SourceTraits {
  family: Family;
  /** With `broker`, a real server holds the events, and the subject fetches them and commits its place. */
  transport: "stream" | "requests" | "files" | "datagrams" | "broker";
  server?: Server;
  /** What templates get under `source`. */
  variables?: Record<string, string>;
  mostEventBytes?: number;
  /** The subject confirms the events that it has taken. */
  acknowledges: boolean;
  /** Events are text with a marker, which holds the planned send time. Otherwise they are records of fixed fields. */
  carriesText: boolean;
  /** Each event is one line, with no framing of the protocol's own. */
  sendsLines: boolean;
  /** The URL path of its requests. */
  path?: string;
  /** Matches its files, in the input folder. */
  glob?: string;
  /** Each lane's events belong in a place of their own, and a subject is expected to keep its place in the files. */
  lanesAreContainers?: boolean;
  /** Of a source that `harness calibrate` measures alone. */
  calibration?: { lanes: number; maxFileBytes: number; rotateCheckMs: number };
  eventsPerDatagram?: number;
}

/** What one request may hold. Templates get these as `sink.limits`. */
export interface Limits {
  /** The body after decompression. Where it exceeds `requestBytes`, it is only the mock's safety cap. */
  bodyBytes: number;
  /** The body's size or, where events have `overheadBytes`, the sum of the events' sizes. */
  requestBytes: number;
  requestEvents: number;
  eventBytes: number;
  /** Added to the size of each event's message. */
  overheadBytes: number;
  /** A resource and one of its scopes together, where events have them. */
  originBytes?: number;
  /** Whether a batch whose times span too long is refused, or only noted. */
  enforcesSpan: boolean;
}

/** A minimal server to compare a sink with: it counts newlines, or calls `JSON.parse` on each line of a request. */
export type Baseline = "newlines" | "json-parse";

/** What a real shipper was seen to send. None escapes more than JSON requires. */
export interface Shape {
  /** The JSON of one event. "@" is its text, "@time" its time in ms, "@seconds" and "@nanos" in those, and "@fields" a transform's members. */
  envelope?: string;
  /** In protobuf, each message's fields come last to first, and the ids are there but empty. */
  isReversed?: boolean;
  /** A transform's fields are the attributes of a log record. */
  hasAttributes?: boolean;
  gzip?: boolean;
  /** The events in a request, if not 1,000. */
  batchEvents?: number;
  /** The events in one record, if there are several. */
  recordEvents?: number;
  /** A variant of the protocol, which its driver knows. */
  dialect?: string;
}

/** One kind of input with which `harness calibrate` measures a sink. */
export interface CalibrationInput {
  /** Unset for the sink's usual input. */
  form?: string;
  /** The input is what a subject makes of the events with this transform. */
  transform?: Transform;
  /** By default, plain events. */
  mix?: PayloadSpec["mix"];
  shape?: Shape;
  baseline: Baseline;
}

/** A running trial, as a destination's own step sees one output of it. */
export interface DestinationStepContext {
  /** Passes a request to the sink's shared state. */
  ask(request: unknown): Promise<unknown>;
  /** What the receiver has counted so far. */
  notes(): Promise<Record<string, number>>;
  /** Asks until the answer is yes. Returns false if `mostMs` pass first, or the subject ends. */
  poll(mostMs: number, isDone: () => Promise<boolean>): Promise<boolean>;
  /** How long a correct subject may be silent from now. */
  patienceMs(): number;
}

export interface DestinationStep {
  description: string;
  run(context: DestinationStepContext, settings: { delay: number }): Promise<{ confirmed: boolean; evidence: string }>;
}

/** A fault on requests that only one destination has. Its sink applies it. */
export interface SpecialFault {
  description: string;
  /** The kind of request that meets it, in place of any write. */
  call?: string;
}

export interface Price {
  /** For 10^12 billed bytes. */
  dollarsPerTerabyte: number;
  /** What it charges for by the piece, if anything. */
  units?: { name: string; dollarsPerMillion: number };
  /** As its maker lists it. */
  listed: string;
  /** Where the figures are from, and when they were read. */
  source: string;
}

/** The values of a destination's parameters. */
export type Settings = Record<string, number>;

/** A service that one or more sinks stand in for. */
export interface Destination {
  title: string;
  /** Its real host names in the usual region. On the internal Docker network, they lead to the receiver. */
  hosts: string[];
  /** Of an AWS service: what its host names begin with. */
  awsService?: string;
  /** The resources that a config of an unknown format may name, by its text and its variables. */
  resourcesIn?(text: string, env: Record<string, string>): string[];
  /** What templates get under `sink`: the names of the resources that a trial's sink has, and its credentials. */
  variables: Record<string, string>;
  /** How a case may set the service up. `harness calibrate` takes `unlimited`, at which no quota holds it back. */
  parameters?: Record<string, { description: string; default: number; unlimited?: number; parse: Parser<number> }>;
  price?: Price;
  /** Its quota on creating a place for each lane. One second's worth may be created at once. */
  newPlacesPerSecond?: number;
  /** The calls of its API that a fault can meet, in place of writes. */
  calls?: string[];
  steps?: Record<string, DestinationStep>;
  faults?: Record<string, SpecialFault>;
  /** By name: what each of its notes counts, what happened to events that it lost, and what is wrong with corrupted ones. */
  words: Partial<Record<"notes" | "losses" | "changes", Record<string, string>>>;
}

/** What the rest of Weir may know of a sink. */
export interface SinkTraits {
  family: Family;
  /** `none` is a subject that discards its input, so nothing is verified. */
  transport: "stream" | "requests" | "none";
  /** It keeps a time with each event. */
  storesTime: boolean;
  /** One value may wrap a batch of events, as the protocol does not say what an event is. */
  takesEnvelopes?: boolean;
  /** Of a sink that charges by the event: what it adds to the size of each stored event. */
  billedOverheadBytes?: number;
  /** A transform may split its events between two of them. */
  canRoute: boolean;
  /** The URL path of its requests. */
  path?: string;
  /**
   * Where a request names what it writes to, the widest first, as a bucket and then its key. Each is searched in the
   * request as text: `POST host/path`, a line for each header, an empty line, and the body. A group holds the name.
   */
  namesAt?: RegExp[];
  /** Its value of the parameter `endpoint`, if it is one of several APIs of a service. */
  endpoint?: string;
  /** What people call that API. */
  endpointTitle?: string;
  limits?: Limits;
  /** The limits that its destination's parameters change. */
  limitsWith?(settings: Settings): Partial<Limits>;
  /** A line may be logfmt, with the event as a quoted value. */
  readsLogfmt?: boolean;
  /** Only the status of its answer tells a client anything, so a proxy may put any body in. */
  answersByStatus?: boolean;
  /** It can refuse some records of a request, and store the others. */
  answersEachRecord?: boolean;
  /** It drops an entry that is equal to an earlier one in its line and its time. */
  dropsEqualEntries?: boolean;
  /** Each write changes what the next is answered, so one worker of the receiver takes them all. */
  needsOneWorker?: boolean;
  server?: Server;
  destination?: Destination;
  /** How far from the present an event's time may be. */
  timeWindow?: { pastMs: number; futureMs: number };
  /**
   * The injected faults whose answer its protocol tells a client not to retry. Events that are dropped after one are
   * reported, and are not lost.
   */
  finalFaults?: string[];
  calibration: CalibrationInput[];
}
