// A bundle's checkpoint, and the witnesses that have cosigned it.
import { readableTime, englishList } from '@freesign/domain';
import type { Finding, Plain, Sentences } from './finding.ts';

const PLAIN = {
  checkpoint_missing:
    'The bundle has no cosigned checkpoint, so its place in the log rests on the service alone. ' +
    'A newer bundle may have one.',
  checkpoint_unreadable: "The bundle's checkpoint, or the key beside it, cannot be read.",
  checkpoint_signature_broken: "The checkpoint is not signed by its log's key.",
  checkpoint_of_other_entry: 'The checkpoint and the tree head are given for different entries.',
  checkpoint_inclusion_broken: "The inclusion proof does not lead to the checkpoint's root.",
  checkpoint_contradicts_head:
    'The checkpoint and the tree head show two different histories of the log.',
};

/** The parameters of each finding about checkpoints and witnesses. */
export interface WitnessParams extends Plain<typeof PLAIN> {
  cosignature_broken: { name: string };
  checkpoint_key_untrusted: { origin: string };
  witnesses_not_named: { origin: string };
  witnesses_absent: { names: string[] };
  witnessed: { names: string[]; origin: string; time: string; caveats: Finding[] };
  checkpoint_key_from_bundle: { origin: string };
}

function listOf(names: readonly string[], type: 'conjunction' | 'disjunction'): string {
  return englishList(
    names.map((name) => `“${name}”`),
    type,
  );
}

/** The English for findings about checkpoints and witnesses. */
export const WITNESSES: Sentences<WitnessParams> = {
  ...PLAIN,
  cosignature_broken: ({ name }) => `The cosignature of the witness “${name}” does not hold.`,
  checkpoint_key_untrusted: ({ origin }) =>
    `The checkpoint is of a log “${origin}” whose key is not among those that you trust, so no ` +
    'cosignature on it counts.',
  witnesses_not_named: ({ origin }) =>
    `The entry is in a checkpoint of the log “${origin}”. No witness is named for this check, so ` +
    'no cosignature on it counts.',
  witnesses_absent: ({ names }) =>
    `The checkpoint has no cosignature of ${listOf(names, 'disjunction')}.`,
  witnessed: ({ names, origin, time, caveats }, say) =>
    [
      `By ${readableTime(time)}, ${listOf(names, 'conjunction')} had cosigned the log ` +
        `“${origin}” with this entry in it. The service cannot drop or replace the entry and ` +
        'still get that cosignature from an honest witness.',
      ...caveats.map(say),
    ].join(' '),
  checkpoint_key_from_bundle: ({ origin }) =>
    `Only the bundle says that “${origin}” is the service's log.`,
};
