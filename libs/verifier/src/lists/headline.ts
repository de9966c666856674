import { distinct, finding, type Finding } from '../findings/finding.ts';
import type { SignatureReport } from '../report.ts';
import { staleness } from './check-issuer.ts';

const MAX_NAMED_PROVIDERS = 3;

/** What a valid file's headline adds about trusted lists: who vouches, and how far that goes. */
export function listRemarksOf(signatures: readonly SignatureReport[]): Finding[] {
  const vouched = signatures.flatMap((signature) => {
    const { kind, trusted, trust_list: listed, signer_name: name, sealed_for } = signature;
    return kind === 'signature' && trusted && listed && name ? [{ listed, name, sealed_for }] : [];
  });
  const providers = distinct(
    vouched.map(({ listed: { provider, country } }) => ({ provider, country })),
  );
  const vouching = providers.slice(0, MAX_NAMED_PROVIDERS).map(({ provider, country }) => {
    const own = vouched.filter(
      ({ listed }) => listed.provider === provider && listed.country === country,
    );
    const names = distinct(own.map(({ name }) => name));
    return finding('vouched_for_by', { provider, country, names });
  });
  // Any holder of a listed certificate can write an evidence record that names somebody else.
  const seals = vouched.flatMap(({ name, sealed_for }) =>
    sealed_for ? [finding('caveat_seal_is_own_word', { name, sealed_for })] : [],
  );
  const stale = signatures
    .filter(({ trusted }) => trusted)
    .flatMap(({ trust_list, timestamp_trust_list }) => [trust_list, timestamp_trust_list])
    .flatMap((listed) => (listed ? staleness(listed) : []));
  return distinct([...vouching, ...seals, ...stale]);
}
