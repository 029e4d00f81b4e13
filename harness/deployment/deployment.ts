// A config as its owner holds it, with what its surroundings say of how it runs.
import type { Subject } from "../catalog/subject-schema.ts";
import type { Store } from "../formats/files.ts";

/** What a Kubernetes workload says of the shipper's container. */
export interface Pod {
  env: Record<string, string>;
  image: string | undefined;
  memoryLimitBytes: number | undefined;
  /** Where its writable volumes are mounted, those that outlive the pod first. Only these outlive the container. */
  volumes: string[];
  /** It runs as neither root nor a member of root's group. */
  isUnprivileged?: boolean;
}

export interface Deployment {
  /** For messages. */
  title: string;
  subject: Subject;
  /** The files that the shipper's command names, as it sees them. */
  mains: [string, ...string[]];
  store: Store;
  workingDir: string;
  pod?: Pod | undefined;
}

/** What the user's flags say of it. */
export interface Hints {
  subjects: Subject[];
  subject: Subject | undefined;
  workload: string | undefined;
  /** Local files, by the paths at which the shipper looks for them. */
  files: Record<string, string>;
}
