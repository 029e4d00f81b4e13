import { X509Certificate } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { UsageError } from "../../../common/errors.ts";
import { CA_NAME } from "../../../receiver/certificates.ts";

function isOwnCa(pem: string): boolean {
  return (
    pem.match(/-BEGIN /g)?.length === 1 &&
    pem.includes("-BEGIN CERTIFICATE-") &&
    new X509Certificate(pem).subject.startsWith(CA_NAME)
  );
}

/** Overwrites only an earlier mock's CA. In most tools such a flag names an input, so the file may be a real bundle. */
export function writeCaFile(path: string, ca: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isFile() && existing.size > 0 && !isOwnCa(readFileSync(path, "utf8")))
      throw new Error("it holds something other than an earlier mock's CA. Name a new file.");
    writeFileSync(path, ca);
  } catch (error) {
    throw new UsageError(`--ca-file ${path} cannot be written: ${(error as Error).message}`);
  }
}
