// RFC 3161 timestamps and OpenTimestamps proofs.
import { readableTime } from '@freesign/domain';
import type { Finding, Plain, Sentences } from './finding.ts';

const PLAIN = {
  no_timestamp: "There is no timestamp, so the time is the signer's own claim.",
  timestamp_unreadable: 'Its timestamp cannot be read.',
  certificate_not_for_timestamps: 'Its certificate is not one for timestamps.',
  timestamp_authority_untrusted: 'The authority is not among those that you trust.',
  timestamp_algorithm_weak: 'Its algorithm is weak today.',
  no_ots_proof: 'There is no OpenTimestamps proof.',
  ots_for_other_bytes: 'The OpenTimestamps proof is for other bytes.',
  ots_pending:
    'A calendar has promised to put it into Bitcoin. This copy of the proof does not show that ' +
    'yet.',
  ots_attestation_unknown: 'The proof ends in an attestation of an unknown kind.',
};

/** The parameters of each finding about timestamps and OpenTimestamps proofs. */
export interface TimeParams extends Plain<typeof PLAIN> {
  timestamp_attested: { time: string; authority: string; caveats: Finding[] };
  timestamp_by_own_clock: { time: string; caveats: Finding[] };
  timestamp_unsupported: { cause: Finding };
  timestamp_broken: { cause: Finding };
  ots_confirmed: { time: string; height: number; hash: string };
  ots_refuted: { height: number };
  ots_headers_unmatched: { height: number };
  ots_needs_header: { height: number };
}

/** The English for findings about timestamps and OpenTimestamps proofs. */
export const TIMES: Sentences<TimeParams> = {
  ...PLAIN,
  timestamp_attested: ({ time, authority, caveats }, say) =>
    [`${readableTime(time)}, attested by “${authority}”.`, ...caveats.map(say)].join(' '),
  timestamp_by_own_clock: ({ time, caveats }, say) =>
    [
      `${readableTime(time)}, by the signing service's own clock.`,
      'That is not an independent witness.',
      ...caveats.map(say),
    ].join(' '),
  timestamp_unsupported: ({ cause }, say) => `Its timestamp cannot be checked. ${say(cause)}`,
  timestamp_broken: ({ cause }, say) => `Its timestamp does not hold. ${say(cause)}`,
  ots_confirmed: ({ time, height, hash }) =>
    `It existed by ${readableTime(time)}, the time of Bitcoin block ${height} (${hash}).`,
  ots_refuted: ({ height }) =>
    `The proof names Bitcoin block ${height}, but does not lead to that block.`,
  ots_headers_unmatched: ({ height }) =>
    `The proof names Bitcoin block ${height}, and leads to none of the headers given.`,
  ots_needs_header: ({ height }) =>
    `The proof names Bitcoin block ${height}. Only that block's header can confirm it.`,
};
