import { FreeSignError } from './errors.ts';

/**
 * Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ends.
 */
export function decodeSavedText(bytes: Uint8Array, what: string): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true })
      .decode(bytes)
      .replace(/\r\n?/g, '\n');
  } catch {
    throw new FreeSignError(
      'unreadable_text',
      `${what} is neither UTF-8 nor UTF-16. Save it as UTF-8.`,
    );
  }
}

// Everything that we read starts with an ASCII character, so a zero byte gives UTF-16 away where a
// mark is missing.
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
