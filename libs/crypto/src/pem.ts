import { fromBase64, toBase64 } from './bytes.ts';

export function toPem(label: string, der: Uint8Array): string {
  return `-----BEGIN ${label}-----\n${toBase64(der).replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`;
}

export function pemBlocks(text: string, label: string): Uint8Array[] {
  const blocks = text.matchAll(
    new RegExp(`-----BEGIN ${label}-----([^-]*)-----END ${label}-----`, 'g'),
  );
  return [...blocks].map(([, body = '']) => fromBase64(body.replace(/\s/g, '')));
}
