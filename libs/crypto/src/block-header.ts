import { fromHex, toHex, toLatin1 } from './bytes.ts';
import { FreeSignError } from './errors.ts';
import { sha256 } from './hash.ts';

/**
 * A Bitcoin block header. That it is in the chain is its source's word, which anyone can check by
 * its hash.
 */
export interface BlockHeader {
  /** As block explorers show it. */
  hash: string;
  /** In the order in which an attestation commits to it. */
  merkleRoot: Uint8Array;
  time: Date;
  /** Known where the header was asked for by height. */
  height?: number;
}

/** The 80 bytes, raw or as hex in a text file. */
export function readBlockHeader(file: Uint8Array): BlockHeader {
  const hex = /^\W*([0-9a-f]{160})\s*$/i.exec(
    toLatin1(file.subarray(0, 1000)).replaceAll('\0', ''),
  )?.[1];
  const bytes = hex ? fromHex(hex) : file;
  if (bytes.length !== 80)
    throw new FreeSignError(
      'invalid_block_header',
      'A block header is 80 bytes, or 160 hex digits.',
    );
  const seconds = new DataView(bytes.buffer, bytes.byteOffset).getUint32(68, true);
  return {
    hash: toHex(sha256(sha256(bytes)).toReversed()),
    merkleRoot: bytes.subarray(36, 68),
    time: new Date(seconds * 1000),
  };
}
