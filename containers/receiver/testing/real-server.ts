/** The URL of a server that `.ci/servers` has started. */
export function realServer(name) {
  const url = process.env[`WEIR_REAL_${name}`];
  if (!url) throw new Error("This test needs a real server. Run it with .ci/servers.");
  return url;
}
