import { KeyObject, webcrypto } from "node:crypto";
import { isIP } from "node:net";
import * as x509 from "@peculiar/x509";

/** In PEM. Clients trust `ca`; the server holds `key` and `cert`. */
export interface Certificates {
  ca: string;
  key: string;
  cert: string;
}

export const CA_NAME = "CN=Weir throwaway CA";
const OWN_HOSTS = ["localhost", "127.0.0.1", "::1", "receiver"];
const ALGORITHM = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const DAY_MS = 86_400_000;

/**
 * Creates a CA and one server certificate signed by it. The CA's key is discarded, so it can sign nothing else. Key
 * identifiers and key usages are included because strict verifiers, such as Python 3.13's, require them.
 */
export async function makeCertificates(hosts: readonly string[] = []): Promise<Certificates> {
  const crypto = webcrypto as Crypto;
  const makeKeys = () => crypto.subtle.generateKey(ALGORITHM, true, ["sign", "verify"]);
  const [caKeys, keys] = await Promise.all([makeKeys(), makeKeys()]);
  const shared = {
    // Names differ, so that a bundle may hold the CAs of several mocks.
    issuer: `${CA_NAME} ${crypto.randomUUID().slice(0, 8)}`,
    signingKey: caKeys.privateKey,
    signingAlgorithm: ALGORITHM,
    // A client's clock may be behind.
    notBefore: new Date(Date.now() - DAY_MS),
    notAfter: new Date(Date.now() + 365 * DAY_MS),
  };
  const signedBy = await x509.AuthorityKeyIdentifierExtension.create(caKeys.publicKey, false, crypto);
  const issue = async (subject: string, publicKey: CryptoKey, given: InstanceType<typeof x509.Extension>[]) => {
    const extensions = [...given, signedBy, await x509.SubjectKeyIdentifierExtension.create(publicKey, false, crypto)];
    const issued = await x509.X509CertificateGenerator.create({ ...shared, subject, publicKey, extensions }, crypto);
    return `${issued.toString("pem")}\n`;
  };
  const names = [...new Set([...OWN_HOSTS, ...hosts])].map(
    (value) => ({ type: isIP(value) ? x509.IP : x509.DNS, value }) as const,
  );
  return {
    ca: await issue(shared.issuer, caKeys.publicKey, [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
    ]),
    cert: await issue("CN=Weir receiver", keys.publicKey, [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.SubjectAlternativeNameExtension(names),
    ]),
    key: KeyObject.from(keys.privateKey).export({ type: "pkcs8", format: "pem" }).toString(),
  };
}
