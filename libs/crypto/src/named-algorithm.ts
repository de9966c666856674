// For formats that name a signature algorithm in their own way, as XML does, and not by an OID.
import { readBer } from './asn1.ts';
import type { AlgorithmId } from './certificate.ts';
import * as der from './der.ts';
import { FreeSignError } from './errors.ts';
import { HASHES, type HashName } from './hash.ts';
import { HASH_BY_OID, OID, SIGNATURE_BY_OID } from './oids.ts';

const MGF1 = '1.2.840.113549.1.1.8';

function oidWhere<Value>(table: Record<string, Value>, fits: (value: Value) => boolean): string {
  const [oid] = Object.entries(table).find(([, value]) => fits(value)) ?? [];
  if (oid) return oid;
  throw new FreeSignError('unsupported_algorithm', 'This algorithm cannot be checked.');
}

/** RSA-PSS here masks with the message's hash, and its salt is as long as that hash. */
export function namedAlgorithm(
  kind: 'RSA' | 'RSA-PSS' | 'plain ECDSA',
  hash: HashName,
): AlgorithmId {
  if (kind !== 'RSA-PSS')
    return { oid: oidWhere(SIGNATURE_BY_OID, (named) => named[0] === kind && named[1] === hash) };
  const hashId = der.sequence(der.oid(oidWhere(HASH_BY_OID, (name) => name === hash)), der.NULL);
  const parameters = der.sequence(
    der.context(0, hashId),
    der.context(1, der.sequence(der.oid(MGF1), hashId)),
    der.context(2, der.integer(HASHES[hash].outputLen)),
  );
  return { oid: OID.rsaPss, parameters: readBer(parameters) };
}
