import { Unavailable } from "../unavailable.ts";

const SCHEMES = ["http:", "https:", "socks5:"];

function isProxyUrl(text: string): boolean {
  try {
    const { protocol, hostname, username, password, pathname, search, hash } = new URL(text);
    decodeURIComponent(`${username}:${password}`);
    // A path is most often the rest of a password that has a bare slash.
    return SCHEMES.includes(protocol) && hostname !== "" && /^\/?$/.test(pathname + search + hash);
  } catch {
    return false;
  }
}

/** The first of the variables that has a value. As for curl, pip and Go, an address with no scheme is an HTTP proxy. */
function proxyIn(...names: string[]): string {
  const name = names.find((each) => process.env[each]?.trim());
  if (!name) return "";
  const value = (process.env[name] as string).trim();
  const url = value.includes("://") ? value : `http://${value}`;
  if (isProxyUrl(url)) return url;
  // The value may hold a password, so it is not shown.
  throw new Unavailable(
    `${name} is not a proxy's address, so nothing can be downloaded. Set it to http://HOST:PORT, or the same with https or socks5, and percent-encode any user name and password.`,
  );
}

/** For undici, which would otherwise read the variables itself, and throw on any that is no full URL. */
export function proxiesFromEnvironment(): { httpProxy: string; httpsProxy: string } {
  return { httpProxy: proxyIn("http_proxy", "HTTP_PROXY"), httpsProxy: proxyIn("https_proxy", "HTTPS_PROXY") };
}
