import { addressesOf, messageOf, randomBytes, type Certificate } from '@freesign/crypto';
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { LISTS_SETTING, type FetchedList } from './fetched-list.ts';
import type { Judgement } from './revocation-lists.ts';
import { ServiceFault } from './service-fault.ts';
import { fetchTimestamp } from './timestamp-call.ts';
import { TimestampLists } from './timestamp-lists.ts';
import { readTimestampSettings, type TimestampSettings } from './timestamp-settings.ts';

const AUTHORITY = 'Timestamp authority';
const LIST = 'Revocation list';

interface Outcome {
  findings: ServiceFinding[];
  /** Undefined where the authority failed. */
  judgement?: Judgement;
}

/** Has each outside authority stamp a random hash, and holds its certificates to the lists. */
export async function probeTimestamps(settings: Settings): Promise<ServiceFinding[]> {
  try {
    const outside = readTimestampSettings(settings);
    return outside && outside !== 'none' ? await probeAll(outside) : [];
  } catch (error) {
    const says = messageOf(error);
    const setting = /^TSA_\w+/.exec(says)?.[0] ?? 'TSA_URL';
    return [{ service: AUTHORITY, state: 'fail', says, setting, remedy: 'Correct the setting.' }];
  }
}

async function probeAll(settings: TimestampSettings): Promise<ServiceFinding[]> {
  const lists = new TimestampLists(settings, () => undefined);
  const [outcomes] = await Promise.all([
    Promise.all(settings.urls.map((url) => probeAuthority(url, settings, lists))),
    Promise.all(lists.all.map((list) => list.refresh())),
  ]);
  return [
    ...outcomes.flatMap(({ findings }) => findings),
    ...lists.all.map((list) => findingOfList(list, outcomes)),
  ];
}

async function probeAuthority(
  url: string,
  { timeoutMilliseconds }: TimestampSettings,
  lists: TimestampLists,
): Promise<Outcome> {
  const { host } = new URL(url);
  const findings: ServiceFinding[] = [];
  try {
    const { signer, certificates } = await fetchTimestamp(
      url,
      randomBytes(32),
      timeoutMilliseconds,
    );
    const says = `${host} gave a timestamp that holds, as "${signer.name}".`;
    findings.push({ service: AUTHORITY, state: 'ok', says });
    const judgement = await lists.judge(certificates);
    const { uncovered } = judgement;
    if (uncovered.length > 0) findings.push(findingOfUncovered(host, uncovered));
    return { findings, judgement };
  } catch (error) {
    if (!(error instanceof ServiceFault)) throw error;
    // A list that cannot be had has a finding of its own.
    if (lists.all.some(({ name }) => error.message.includes(`The list at ${name} `))) {
      return { findings };
    }
    return { findings: [error.findingOf(AUTHORITY, 'fail')] };
  }
}

function findingOfUncovered(host: string, uncovered: Certificate[]): ServiceFinding {
  const names = uncovered.map(({ name }) => `"${name}"`).join(' or ');
  const addresses = new Set(uncovered.flatMap((each) => addressesOf(each).crls.slice(0, 1)));
  return {
    service: LIST,
    state: 'warn',
    says: `No current list covers ${names}, so signatures through ${host} are B-T and not B-LT.`,
    setting: LISTS_SETTING,
    remedy:
      addresses.size > 0
        ? `The certificates name these lists: ${[...addresses].join(',')}`
        : 'Ask the authority where it publishes its lists.',
  };
}

function findingOfList(list: FetchedList, outcomes: Outcome[]): ServiceFinding {
  const fault = list.failure ?? list.expiry;
  if (fault) return fault.findingOf(LIST, 'fail');
  const isForeign = outcomes.every(
    ({ judgement }) => judgement && !judgement.own.some((own) => list.copy.includes(own)),
  );
  if (!isForeign) {
    return { service: LIST, state: 'ok', says: `The list at ${list.name} is current.` };
  }
  return {
    service: LIST,
    state: 'fail',
    says: `The list at ${list.name} is not signed by any issuer of the authority's certificates.`,
    setting: LISTS_SETTING,
    remedy: 'It is left out of signed files. Replace the address, or take it out.',
  };
}
