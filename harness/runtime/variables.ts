export const PLAIN_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

/** Set in a trial whose subject has to find its keys by itself. */
export const KEYS_ENDPOINT_VARIABLE = "AWS_CONTAINER_CREDENTIALS_FULL_URI";

/** A subject's environment variables, except PATH. It inherits none of the user's, and its AWS keys are dummies. */
export function subjectEnvironment(dataDir: string, declared: Record<string, string> = {}): Record<string, string> {
  return {
    HOME: dataDir,
    // These would come first in its search for keys.
    ...(!declared[KEYS_ENDPOINT_VARIABLE] && {
      AWS_ACCESS_KEY_ID: "weir-dummy-key",
      AWS_SECRET_ACCESS_KEY: "weir-dummy-secret",
    }),
    AWS_REGION: "us-east-1",
    AWS_DEFAULT_REGION: "us-east-1",
    AWS_EC2_METADATA_DISABLED: "true",
    ...declared,
  };
}

/** Where shippers look for the system's certificates. */
export const CA_BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/ssl/certs/ca-bundle.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/cert.pem",
] as const;

/** For those that read a variable instead. */
export const CA_VARIABLES = Object.fromEntries(
  ["SSL_CERT_FILE", "AWS_CA_BUNDLE", "NODE_EXTRA_CA_CERTS", "REQUESTS_CA_BUNDLE"].map((name) => [name, CA_BUNDLES[0]]),
);
