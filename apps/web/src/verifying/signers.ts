// Who signed, and on whose word.
import type { SignatureReport } from '@freesign/verifier';
import type { Message } from './words.ts';

/** One person or organization, however often they signed. */
export interface Signer {
  name: Message | string;
  email: string | null;
  isConfirmed: boolean;
}

/** One answer to "who vouches for that?", and the signers for whom it is the answer. */
export interface Vouching {
  message: Message;
  names: string[];
}

/** A FreeSign site's CA is named after the site, which is the part that a reader knows. */
const OWN_CA_SUFFIX = / Signing CA [0-9a-f]{8}$/;

export function nameOf({ signer_name, sealed_for, intact }: SignatureReport): Message | string {
  if (!signer_name) return { key: intact ? 'signer.unnamed' : 'signer.unread' };
  if (!sealed_for) return signer_name;
  return { key: 'signer.sealed', values: { name: signer_name, person: sealed_for } };
}

export const shortNameOf = ({ signer_name, field }: SignatureReport): string =>
  signer_name ?? field;

/** Those who are not confirmed come first, so that a shortened list never leaves out only them. */
export function signersOf(people: readonly SignatureReport[]): Signer[] {
  const signers = people.map((signature) => ({
    name: nameOf(signature),
    email: signature.signer_email,
    isConfirmed: signature.trusted,
  }));
  const distinct = new Map(signers.map((signer) => [JSON.stringify(signer), signer]));
  return [...distinct.values()].sort((a, b) => Number(a.isConfirmed) - Number(b.isConfirmed));
}

export function vouchingsOf(people: readonly SignatureReport[]): Vouching[] {
  const groups = new Map<string, Vouching>();
  for (const signature of people) {
    const message = voucherOf(signature);
    const id = JSON.stringify(message);
    const names = new Set(groups.get(id)?.names).add(shortNameOf(signature));
    groups.set(id, { message, names: [...names] });
  }
  return [...groups.values()];
}

function voucherOf(signature: SignatureReport): Message {
  const { trusted, checks, signer_name, signer_email, sealed_for } = signature;
  const { finding } = checks.chain;
  if (!trusted) {
    if (finding?.code === 'not_checked') return { key: 'vouch.unchecked' };
    if (finding?.code !== 'issuer_untrusted') return { key: 'vouch.flawed', reason: checks.chain };
    const { issuer } = finding.params;
    if (issuer === signer_name) return { key: 'vouch.self' };
    return { key: 'vouch.unknown', values: { issuer } };
  }
  if (signature.trust_list) {
    const { provider, country, stale, next_update } = signature.trust_list;
    const listed = { values: { provider }, country };
    if (!stale || !next_update) return { key: 'vouch.listed', ...listed };
    return { key: 'vouch.listedStale', ...listed, time: next_update };
  }
  const root = finding?.code === 'certificate_trusted' ? finding.params.root : signature.issuer;
  const provedAddress = checks.evidence.state === 'ok' && signer_email && !sealed_for;
  return {
    key: provedAddress ? 'vouch.address' : 'vouch.trusted',
    values: { issuer: (root ?? '').replace(OWN_CA_SUFFIX, '') },
  };
}
