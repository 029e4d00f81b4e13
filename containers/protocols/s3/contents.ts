import type { Staged } from "../../receiver/observer.ts";

/** An object's data: verified, in a trial; kept, where the mock runs alone. */
export interface Content {
  staged: Staged[];
  chunks: Buffer[];
}

/** Takes the data of one request. Any of its functions may throw a Refusal. */
export interface Writer {
  write(data: Buffer): unknown;
  /** The data is not to be stored. */
  cancel(): void;
}

export interface ObjectWriter extends Writer {
  readonly content: Content;
  end(): unknown;
}

export interface PartWriter extends Writer {
  /** The part is stored, in the place of any earlier one of its number. */
  commit(etag: string): unknown;
}

export interface UploadWriter {
  part(number: number, bytes: number): PartWriter | Promise<PartWriter>;
  /** The object that these parts would make. It may be asked for again. */
  complete(numbers: number[]): Content | Promise<Content>;
  /** The upload is gone. */
  close(isAborted: boolean): void;
}

/** What becomes of the data that S3 is sent. */
export interface Contents {
  object(bytes: number): ObjectWriter;
  upload(): UploadWriter;
  /** Without these, objects cannot be read back, and no bucket can be made. `path` is the bucket, a slash and the key. */
  kept?: {
    set(path: string, chunks: Buffer[]): void;
    get(path: string): Buffer | undefined;
    delete(path: string): void;
  };
}
