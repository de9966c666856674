import { fromBase64, toBase64 } from './bytes.ts';

/** One PEM block, in lines of 64 characters. */
export function toPem(label: string, der: Uint8Array): string {
  const lines = toBase64(der).replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}

/** The bytes of each PEM block that has this label. */
export function pemBlocks(text: string, label: string): Uint8Array[] {
  const blocks = text.matchAll(
    new RegExp(`-----BEGIN ${label}-----([^-]*)-----END ${label}-----`, 'g'),
  );
  return [...blocks].map(([, body = '']) => fromBase64(body.replace(/\s/g, '')));
}
