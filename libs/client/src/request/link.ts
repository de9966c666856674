// A request's link is SERVER/d/TOKEN#IDENTITY. What follows the # never goes to a server.
import { refuse } from '@freesign/domain';
import { bech32 } from '@scure/base';

/** A link, taken apart. */
export interface RequestLink {
  server: string;
  token: string;
  /** The age identity that opens the file. The links in the server's own mails have none. */
  identity?: string;
}

const LINK = /^(https?:\/\/[^/?#]+)\/d\/([\w-]+)\/?(?:\?[^#]*)?(?:(?:#|%23)(.*))?$/i;
const IDENTITY_PREFIX = 'age-secret-key-';

/** Whether this is meant as a carried request's link, whole or not. */
export const looksLikeLink = (text: string): boolean => /https?:\/\/[^/]+\/d(\/|$)/i.test(text);

/**
 * Takes a link as it is pasted from a mail: in brackets, broken over lines, or with the sentence's
 * full stop. No message repeats any of it, since it holds the key.
 *
 * @example const { server, token, identity } = parseLink(text);
 */
export function parseLink(text: string): RequestLink {
  const bare = text.replace(/\s+/g, '').replace(/^[<("']+|[>)"'.,;]+$/g, '');
  const [, server, token, fragment] = LINK.exec(bare) ?? [];
  if (!server || !token)
    refuse(
      'invalid_link',
      'This is not the link to a document. It looks like https://…/d/…#AGE-SECRET-KEY-…. ' +
        "Copy the whole of it from the sender's message.",
    );
  return { server, token, identity: fragment ? parseIdentity(fragment) : undefined };
}

/** What follows a link's `#`. Its checksum shows a key that was cut short or mistyped. */
export function parseIdentity(text: string): string {
  const identity = text.replace(/^#|[>)"'.,;\s]+$/g, '').toUpperCase();
  const decoded = bech32.decodeUnsafe(identity);
  if (decoded?.prefix !== IDENTITY_PREFIX || bech32.fromWordsUnsafe(decoded.words)?.length !== 32)
    refuse(
      'link_key_damaged',
      'The key at the end of this link is cut short or changed. ' +
        "Copy the whole link from the sender's message, or ask them to send it again.",
    );
  return identity;
}

/** The link's key, for work that needs the file. */
export function identityOf({ identity }: RequestLink): string {
  if (!identity)
    refuse(
      'link_key_missing',
      'This link lacks the key that opens the document, which follows a #. ' +
        "Use the whole link from the sender's own message: the server's mails never have the key.",
    );
  return identity;
}

/** The reverse of `parseLink`. */
export function formatLink({ server, token, identity }: RequestLink): string {
  return `${new URL(server).origin}/d/${token}${identity ? `#${identity}` : ''}`;
}
