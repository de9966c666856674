import { hasCode, messageOf } from '@freesign/crypto';
import { checkListOfLists, isStale, type ListSource, type TrustedLists } from '@freesign/trust';
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { findingsOf } from '../../platform/checkup/probing.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { ListStore } from './list-store.ts';
import { readListSource, readListUpdates } from './trust-settings.ts';

const SERVICE = 'Trusted lists';

async function trySource(source: ListSource, stored?: TrustedLists): Promise<ServiceFinding> {
  const { ok, fail } = findingsOf(SERVICE, 'TRUSTED_LISTS_URL');
  try {
    const countries = await checkListOfLists({ source, previous: stored });
    return ok(`The list of lists is properly signed, and points at ${countries.length} lists.`);
  } catch (error) {
    const says = `The list of lists cannot be used. ${messageOf(error)}`;
    if (says.includes('TRUSTED_LISTS_SIGNERS')) {
      const remedy = 'Compare its signers with those that the Official Journal names.';
      return findingsOf(SERVICE, 'TRUSTED_LISTS_SIGNERS').fail(says, remedy);
    }
    const remedy = hasCode(error, 'list_unreachable')
      ? 'Check that this machine can reach it.'
      : 'Check that the address is that of the list of lists.';
    return fail(says, `${remedy} The lists that are stored stay in use.`);
  }
}

function judgeStored({ lists, failures = [] }: TrustedLists): ServiceFinding[] {
  const { warn } = findingsOf(SERVICE, 'TRUSTED_LISTS');
  const stale = lists.filter((list) => isStale(list, new Date()));
  const countries = new Set([...stale, ...failures].map(({ country }) => country));
  if (countries.size === 0) return [];
  return [
    warn(
      `These are overdue, or failed in the last update: ${[...countries].sort().join(', ')}.`,
      'Run "freesign trust update", which gives the reason for each.',
    ),
  ];
}

/** Fetches the list of lists, but no country's, and stores nothing. */
export async function probeTrustedLists(settings: Settings): Promise<ServiceFinding[]> {
  const stored = (await new ListStore(settings).current())?.value;
  const { isOn } = readListUpdates(settings);
  return [
    ...(isOn ? [await trySource(readListSource(settings), stored)] : []),
    ...(stored ? judgeStored(stored) : []),
  ];
}
