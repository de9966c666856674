// People paste a password into a URL as it is, and each library that reads URLs then goes wrong in
// a way of its own. So the login is read here, once, and handed on percent-encoded.

export const PERCENT_ENCODE =
  'Percent-encode the user and the password: % is %25, / is %2F, # is %23, ? is %3F, @ is %40, ' +
  'and a comma is %2C.';

const PARTS = /^(?<scheme>[a-z][a-z\d+.-]*:\/\/)(?<authority>[^/?#]*)(?<tail>.*)$/is;
/** One host, or a cluster's several, each with a port of digits if it has any. */
const HOSTS = /^(\[[^\]]*\]|[^:,]*)(:\d*)?(,(\[[^\]]*\]|[^:,]*)(:\d*)?)*$/;
const QUERY_VALUE = /[?&]\w+=[^&#]*/g;

/** Undefined where escapes stand beside a % that begins none, so that neither reading is safe. */
function encoded(part: string): string | undefined {
  const hasEscapes = /%[\da-f]{2}/i.test(part);
  try {
    return encodeURIComponent(hasEscapes ? decodeURIComponent(part) : part);
  } catch {
    return undefined;
  }
}

/** The index of the @ that ends the login, -1 without one, or undefined where that is in doubt. */
function endOfLogin(authority: string, tail: string): number | undefined {
  const inAuthority = authority.lastIndexOf('@');
  if (!authority.includes(':') || !tail.includes('@')) return inAuthority;
  if (HOSTS.test(authority.slice(inAuthority + 1))) {
    // In user:12/ab@host, "user" may as well be a host, and the rest its port and path.
    return tail.replace(QUERY_VALUE, '').includes('@') ? undefined : inAuthority;
  }
  // What stands before the first /, ? or # is no host, so that character is the password's.
  const isOnlyOne = tail.indexOf('@') === tail.lastIndexOf('@');
  return isOnlyOne ? authority.length + tail.indexOf('@') : undefined;
}

/**
 * The URL with its user and password percent-encoded. Undefined where it can be read in two ways,
 * since a guess could send the password to the wrong host.
 */
export function withEncodedLogin(url: string): string | undefined {
  const { scheme, authority = '', tail = '' } = PARTS.exec(url)?.groups ?? {};
  if (!scheme) return url;
  const end = endOfLogin(authority, tail);
  if (end === undefined) return undefined;
  const rest = (authority + tail).slice(end + 1);
  // A password in the query would be cut there.
  if (/\?.*#/.test(rest)) return undefined;
  if (end === -1) return url;
  const [user = '', ...password] = (authority + tail).slice(0, end).split(':');
  const parts = (password.length > 0 ? [user, password.join(':')] : [user]).map(encoded);
  return parts.includes(undefined) ? undefined : `${scheme}${parts.join(':')}@${rest}`;
}
