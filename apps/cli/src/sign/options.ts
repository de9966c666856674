import type { Language } from '@freesign/messages';

/** The flags of `freesign sign`. commands/sign.ts says what each means. */
export interface SignOptions {
  name?: string;
  email?: string;
  invite?: string;
  decline?: string;
  value?: string[];
  fill?: string[];
  server: string;
  acceptConsent?: boolean;
  out?: string;
  force?: boolean;
  password?: string;
  title?: string;
  language?: Language;
  image?: string;
  field?: string;
  page?: number;
  box?: [number, number, number, number];
  invisible?: boolean;
  /** False with --no-details and --no-qr-code. */
  details?: boolean;
  qrCode?: boolean;
  backing?: boolean;
  unlisted?: boolean;
  pkcs7?: boolean;
  platformSeal?: boolean;
}
