import * as asn1js from 'asn1js';
import { toHex } from './bytes.ts';

/** One node of a parsed BER value. */
export type Asn1 = asn1js.AsnType;

/**
 * Reads the first BER value, and ignores what follows it, such as the padding of a PDF's /Contents.
 */
export function readBer(bytes: Uint8Array): Asn1 {
  // A long OCSP answer has more nodes than asn1js allows by default.
  const { offset, result } = asn1js.fromBER(bytes, { maxNodes: 2_000_000 });
  if (offset === -1) throw new Error(result.error);
  return result;
}

/** The members of a constructed value. Anything else has none. */
export const childrenOf = (node: Asn1 | undefined): Asn1[] =>
  node instanceof asn1js.Constructed || node instanceof asn1js.OctetString
    ? (node.valueBlock.value as Asn1[])
    : [];

/** The bytes as they stand in the input. Signatures are over these, never over a re-encoding. */
export function rawOf(node: Asn1 | undefined): Uint8Array {
  if (!node) throw new Error('A value is missing.');
  return node.valueBeforeDecodeView;
}

/** Whether a node is tagged `[number]`. */
export const hasContextTag = (node: Asn1, number: number): boolean =>
  node.idBlock.tagClass === 3 && node.idBlock.tagNumber === number;

/** The content of an OCTET STRING, which BER may have cut into pieces. */
export function octetsOf(node: Asn1 | undefined): Uint8Array {
  if (!(node instanceof asn1js.OctetString)) throw new Error('An OCTET STRING was expected.');
  return new Uint8Array(node.getValue());
}

/** An integer's bytes as hex without leading zero bytes, so that equal numbers compare equal. */
export const integerHex = (bytes: Uint8Array): string => toHex(bytes).replace(/^(00)+(?=.)/, '');

/** An OBJECT IDENTIFIER in dotted form. Undefined for anything else. */
export const oidOf = (node: Asn1 | undefined): string | undefined =>
  node instanceof asn1js.ObjectIdentifier ? node.getValue() : undefined;

/** The bytes of a BIT STRING. */
export function bitsOf(node: Asn1 | undefined): Uint8Array {
  if (!(node instanceof asn1js.BitString)) throw new Error('A BIT STRING was expected.');
  return node.valueBlock.valueHexView;
}

/** The content of a primitive value, whatever its tag. */
export function contentOf(node: Asn1 | undefined): Uint8Array {
  if (!node) throw new Error('A value is missing.');
  return (node as asn1js.Primitive).valueBlock.valueHexView;
}

/** The date of a UTCTime or a GeneralizedTime. */
export function dateOf(node: Asn1 | undefined): Date {
  const date = node instanceof asn1js.UTCTime ? node.toDate() : undefined;
  if (!date || Number.isNaN(date.getTime())) throw new Error('A time was expected.');
  return date;
}
