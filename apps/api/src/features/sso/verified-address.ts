import { normalizeEmail, refuse } from '@freesign/domain';

export type Claims = Record<string, unknown>;

const localPartOf = (email: string): string => email.slice(0, email.lastIndexOf('@'));

/** Some providers write the flag as text. Microsoft Entra ID has a claim of its own. */
export function isVerified({ email, email_verified, xms_edov }: Claims): boolean {
  const flag = email_verified ?? xms_edov;
  return typeof email === 'string' && (flag === true || flag === 'true');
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
export function verifiedAddressOf(claims: Claims): string {
  const address = isVerified(claims) ? exactly(String(claims.email)) : undefined;
  if (address) return address;
  refuse(
    'sso_address_unverified',
    'Your provider did not give a verified email address for you. ' +
      'Verify your address there, or log in with a mailed code.',
  );
}
