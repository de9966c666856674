// Apart from the schemas, so that a page that signs downloads no zod.

/** The page on which a verification code is looked up. */
export const verificationUrl = (publicUrl: string, code: string): string =>
  `${publicUrl}/verify/${code}`;
