import { normalizeEmail, refuse } from '@freesign/domain';

export type Claims = Record<string, unknown>;

const localPartOf = (email: string): string => email.slice(0, email.lastIndexOf('@'));

const GOOGLE = 'https://accounts.google.com';

/** Some providers write the flag as text. Microsoft Entra ID has a claim of its own. */
export function isVerified({ email, email_verified, xms_edov }: Claims): boolean {
  const flag = email_verified ?? (xms_edov === '1' || xms_edov);
  return typeof email === 'string' && (flag === true || flag === 'true');
}

/**
 * Anyone can open a private Google account under a work address, and it stays "verified" after the
 * mailbox is closed. Google vouches only for Gmail, and for Workspace accounts, which have `hd`.
 */
function isOnlyOnceVerified({ email, hd }: Claims, issuer: string): boolean {
  return issuer === GOOGLE && !hd && !/@(gmail|googlemail)\.com$/i.test(String(email));
}

/**
 * A typed address is tidied, and its code goes to the result. The provider checked the address as
 * it is, so here tidying must not turn a look-alike into somebody else's.
 */
function exactly(email: string): string | undefined {
  try {
    const normalized = normalizeEmail(email);
    const lowered = localPartOf(email).replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    return localPartOf(normalized) === lowered ? normalized : undefined;
  } catch {
    return undefined;
  }
}

/** The address for which the provider vouches. */
export function verifiedAddressOf(claims: Claims, issuer: string): string {
  const isVouchedFor = isVerified(claims) && !isOnlyOnceVerified(claims, issuer);
  const address = isVouchedFor ? exactly(String(claims.email)) : undefined;
  if (address) return address;
  refuse(
    'sso_address_unverified',
    'Your provider did not give a verified email address for you. ' +
      'Verify your address there, or log in with a mailed code.',
  );
}
