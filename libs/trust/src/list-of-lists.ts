// The Official Journal names the certificates that may sign the list of lists. When they change,
// the Commission keeps the issue that announces it, a pivot, which one of the old ones has signed.
import { hasCode, hashJson, messageOf, sha256Hex } from '@freesign/crypto';
import { ListFile, mustNotBeOlder, type Pointer } from './list-file.ts';
import { refused } from './refusal.ts';
import { isStale, type ListIssue, type PivotState, type TrustedLists } from './trusted-lists.ts';

/** Where the list of lists is, and the anchors from which trust in it starts. */
export interface ListSource {
  url: string;
  /** The SHA-256 of each certificate, in lower-case hex. */
  signers: readonly string[];
  /** The notice that published the signers, and the last pivot before it. */
  notice?: { url: string; sequence: number };
}

export const EU_SOURCE: ListSource = {
  url: 'https://ec.europa.eu/tools/lotl/eu-lotl.xml',
  signers: [
    'c0641c4f7d56c431b1c924742db7fce9c1eef7d7fd212113a2768486b3abcdc5',
    'e0a620fbb6747362bb933ac44169d676a553444716cf5f31605f12a22b8396b1',
    'df7e29360c34b2b8d6d5f40325c1d4d12c9922cecd33b7407674a74b2b3ca1e5',
    'b63d416744e7098bf9ec2caa596a93bc2468e37f8284ba65ecc061711bcbaa18',
    '236103f03a8031ae8f47f9059bf8de38564cdbfebedde4a597d50f8980aa653b',
    'd2064fdd70f6982dcc516b86d9d5c56aea939417c624b2e478c0b29de54f8474',
  ],
  notice: { url: 'https://eur-lex.europa.eu/eli/C/2026/1944/oj', sequence: 378 },
};

export interface ListOfLists {
  issue: ListIssue;
  pivots: PivotState;
  /** One for each country. */
  pointers: Pointer[];
}

type Fetch = (url: string) => Promise<Uint8Array>;

const MAX_PIVOTS = 30;

export const sourceHash = ({ url, signers }: ListSource): string =>
  hashJson({ url, signers: [...signers].sort() });

/** Oldest first. Nothing vouches for these addresses yet, so none may lead to another host. */
function pivotUrls(list: ListFile, source: ListSource): string[] {
  const uris = list.informationUris;
  const notice = source.notice ? uris.indexOf(source.notice.url) : -1;
  const pivots = uris
    .slice(0, notice === -1 ? undefined : notice)
    .filter((uri) => uri.endsWith('.xml') && URL.canParse(uri))
    .map((uri) => new URL(uri));
  if (pivots.length > MAX_PIVOTS) throw refused(`names more than ${MAX_PIVOTS} pivots.`);
  const home = new URL(source.url);
  // A mirror keeps the pivots beside its copy.
  const beside = ({ pathname }: URL): URL => new URL(`./${pathname.split('/').pop()}`, home);
  return pivots.map((url) => (url.origin === home.origin ? url : beside(url)).href).reverse();
}

/** The state after one pivot. One from before the anchors, or seen before, changes nothing. */
async function follow(pivot: ListFile, state: PivotState): Promise<PivotState> {
  if (!pivot.isListOfLists) throw refused('is not a list of lists.');
  if (pivot.sequence <= state.sequence) return state;
  await pivot.checkSignedBy({ digests: state.signers });
  const own = pivot.pointers.find(({ isListOfLists }) => isListOfLists);
  if (!own?.certificates.length) throw refused('names no signers.');
  const signers = own.certificates.map((der) => sha256Hex(der));
  return { ...state, signers, sequence: pivot.sequence };
}

async function followPivots(
  list: ListFile,
  source: ListSource,
  start: PivotState,
  fetchFile: Fetch,
): Promise<PivotState> {
  let state = start;
  for (const url of pivotUrls(list, source)) {
    if (state.visited.includes(url)) continue;
    try {
      const pivot = await ListFile.parse(await fetchFile(url));
      // A new pivot is the list itself, so the signers that it names begin with the next issue.
      if (pivot.sequence >= list.sequence) break;
      const next = await follow(pivot, state);
      if (next !== state) state = { ...next, visited: [...state.visited, url] };
    } catch (error) {
      // Anchors that come without a sequence number may be newer than the first pivots.
      if (state.sequence === 0 && hasCode(error, 'unknown_list_signer')) continue;
      throw refused(`has a pivot that fails, ${url.split('/').pop()}. ${messageOf(error)}`);
    }
  }
  return state;
}

function checkSigner(list: ListFile, { signers }: PivotState): Promise<Date> {
  return list.checkSignedBy({ digests: signers }).catch((error: unknown) => {
    if (!hasCode(error, 'unknown_list_signer')) throw error;
    throw refused(
      'is not signed by a key that may sign it. If the Official Journal has named new ones, ' +
        'upgrade FreeSign or set TRUSTED_LISTS_SIGNERS.',
    );
  });
}

/** An old issue may name a country's key that has been retired since (ETSI TS 119 615, 4.1.4). */
function mustBeCurrent(issue: ListIssue, now: Date): void {
  if (issue.next_update === null) throw refused('names no next update.');
  if (!isStale(issue, now)) return;
  throw refused(
    `is out of date: a newer one was due on ${issue.next_update.slice(0, 10)}. ` +
      "Check this machine's clock, and any mirror in TRUSTED_LISTS_URL.",
  );
}

/** Fetches the list of lists and checks it. `known` must stem from the same source. */
export async function fetchListOfLists(
  source: ListSource,
  known: TrustedLists | undefined,
  fetchFile: Fetch,
  now: Date,
): Promise<ListOfLists> {
  const list = await ListFile.parse(await fetchFile(source.url));
  if (!list.isListOfLists) throw refused("is one country's, and not the list of lists.");

  const start = known?.pivots ?? {
    source: sourceHash(source),
    signers: [...source.signers],
    sequence: source.notice?.sequence ?? 0,
    visited: [],
  };
  const pivots = await followPivots(list, source, start, fetchFile);
  const issue = list.issue(now, await checkSigner(list, pivots));
  mustNotBeOlder(issue, known?.list_of_lists);
  mustBeCurrent(issue, now);

  const national = list.pointers.filter(({ isListOfLists }) => !isListOfLists);
  const pointers = national.filter(
    (pointer) => pointer === national.find(({ country }) => country === pointer.country),
  );
  if (pointers.length === 0) throw refused("points at no country's list.");
  return { issue, pivots, pointers };
}
