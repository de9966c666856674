import { toHex, toLatin1 } from '@freesign/crypto';
import {
  Dict,
  Name,
  PdfString,
  Placeholder,
  Ref,
  SpelledNumber,
  type PdfValue,
} from './objects.ts';

/** A number as PDF spells it: never with an exponent. */
function formatNumber(value: number): string {
  const plain = String(value);
  return plain.includes('e') ? value.toFixed(10) : plain;
}

function serializeName(name: string): string {
  const escape = (character: string): string =>
    `#${toHex(Uint8Array.of(character.charCodeAt(0))).toUpperCase()}`;
  return `/${name.replace(/[^!-~]|[()<>[\]{}/%#]/g, escape)}`;
}

function serializeString({ bytes }: PdfString): string {
  const text = toLatin1(bytes);
  return /^[ -~]*$/.test(text) ? `(${text.replace(/[()\\]/g, '\\$&')})` : `<${toHex(bytes)}>`;
}

/**
 * One character for each byte. A stream is written by the revision that holds it; here it is only
 * its dictionary.
 */
export function serialize(value: PdfValue): string {
  if (value === null || typeof value === 'boolean') return String(value);
  if (typeof value === 'number') return formatNumber(value);
  if (value instanceof Ref) return `${value.number} ${value.generation} R`;
  if (value instanceof Name) return serializeName(value.value);
  if (value instanceof PdfString) return serializeString(value);
  if (value instanceof SpelledNumber || value instanceof Placeholder) return value.text;
  if (Array.isArray(value)) return `[${value.map(serialize).join(' ')}]`;
  if (!(value instanceof Dict)) return serialize(value.dict);
  const entries = [...value.entries].map(
    ([key, item]) => ` ${serializeName(key)} ${serialize(item)}`,
  );
  return `<<${entries.join('')} >>`;
}
