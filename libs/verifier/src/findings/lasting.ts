// How long a proof holds, and when to renew it.
import { day } from './day.ts';
import type { Finding, Plain, Sentences } from './finding.ts';

const PLAIN = {
  lasting_unknown:
    'How long the proof holds cannot be said, since it does not rest on an issuer that you trust.',
  lasting_algorithm_weak:
    'How long the proof holds cannot be said, since a signature uses an algorithm that is weak ' +
    'today.',
  not_renewed: 'The file was not renewed before then.',
};

interface Ending {
  time: string;
  /** What happens at that time. */
  cause: Finding;
  caveats: Finding[];
}

/** The parameters of each finding about how long a proof holds. */
export interface LastingParams extends Plain<typeof PLAIN> {
  lasting_holds: Ending & { renew_by: string };
  lasting_due: Ending;
  lasting_lapsed: Ending;
  timestamp_lapsed: Omit<Ending, 'caveats'>;
  timestamp_renewed: { time: string };
  timestamp_does_not_count: { authority: string };
  renewed_too_late: { time: string };
  limit_expiry: { name: string };
  limit_revocation: { name: string };
  limit_weak_algorithm: { name: string };
  limit_trusted_list: { name: string };
}

/** The English for findings about how long a proof holds. */
export const LASTING: Sentences<LastingParams> = {
  ...PLAIN,
  lasting_holds: ({ time, renew_by, cause, caveats }, say) =>
    [
      `The proof holds until ${day(time)}.`,
      say(cause),
      `To keep it for longer, renew the file by ${day(renew_by)}.`,
      ...caveats.map(say),
    ].join(' '),
  lasting_due: ({ time, cause, caveats }, say) =>
    [
      `Renew this file now: its proof holds only until ${day(time)}.`,
      ...[cause, ...caveats].map(say),
    ].join(' '),
  lasting_lapsed: ({ time, cause, caveats }, say) =>
    [`The proof ran out on ${day(time)}.`, ...[cause, ...caveats].map(say)].join(' '),
  timestamp_lapsed: ({ time, cause }, say) =>
    `The timestamp stopped counting on ${day(time)}. ${say(cause)} No trusted timestamp carries ` +
    'it further.',
  timestamp_renewed: ({ time }) => `A later timestamp carries it on until ${day(time)}.`,
  timestamp_does_not_count: ({ authority }) =>
    `The timestamp by “${authority}” does not count, since that authority is not trusted here.`,
  renewed_too_late: ({ time }) => `The timestamp of ${day(time)} came too late to renew it.`,
  limit_expiry: ({ name }) => `That is the last day of the certificate of “${name}”.`,
  limit_revocation: ({ name }) =>
    `On that day the certificate of “${name}”, or one above it, was revoked.`,
  limit_weak_algorithm: ({ name }) =>
    `From that day on, the algorithm of the timestamp by “${name}” counts as too weak.`,
  limit_trusted_list: ({ name }) =>
    `The trusted list, in the copy that is used here, vouches for “${name}” only until then.`,
};
