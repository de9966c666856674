// What the sender's list does with a carried request's file. Each task has a worker of its own.
import { fetchVersion, identityOf, parseLink, SentRequests, VersionError } from '@freesign/client';
import type { CarriedRequestAnswer } from '@freesign/evidence';
import type { Translator } from '@freesign/messages';
import type { Remote } from 'comlink';
import { keepKey } from '../device/request-keys.ts';
import { TranslatedError } from '../language/error-text.ts';
import { fonts, onceInWorker } from '../worker/connect.ts';
import type { Work } from '../worker/worker.ts';
import type { LoggedIn } from './sender.ts';

type OnProgress = (done: number, total: number) => void;
type CarriedFile = Awaited<ReturnType<Remote<Work>['requestFile']>>;

/** A carried request, for a sender whose device has its key. */
export interface Unlocked {
  sender: LoggedIn;
  request: CarriedRequestAnswer;
  identity: string;
}

function withFile<Result>(
  identity: string,
  task: (file: CarriedFile) => Promise<Result>,
): Promise<Result> {
  return onceInWorker(async (work) => task(await work.requestFile(identity, fonts)));
}

/** Takes the key from a pasted link, even a replaced one, if it opens this request. */
export async function unlock(
  { consent }: LoggedIn,
  request: CarriedRequestAnswer,
  link: string,
): Promise<string> {
  const identity = identityOf(parseLink(link));
  await withFile(identity, (file) => file.readAbout(request.about));
  await keepKey(request.request_id, identity, consent);
  return identity;
}

/** The finished PDF, which this device has verified and so confirms. A wrong one it disputes. */
export function finishedFile(
  { sender: { api, login }, request, identity }: Unlocked,
  onProgress: OnProgress,
  t: Translator<'requests'>,
): Promise<File> {
  const sent = new SentRequests(api, login.token);
  return withFile(identity, async (file) => {
    try {
      const { name, isFinished } = await sent.open(request, file, { onProgress });
      if (isFinished) return new File([await file.blob()], name);
    } catch (error) {
      // What is wrong with the file matters more than whether the server heard of it.
      if (error instanceof VersionError && error.position !== null && !request.confirmed)
        await sent.dispute(request.request_id, error.position, error.reason).catch(() => undefined);
      throw error;
    }
    throw new TranslatedError('request_not_completed', t('card.notFinished'));
  });
}

/** The PDF as the sender dropped it, with which every later version begins. */
export function originalFile(
  { sender: { api }, request, identity }: Unlocked,
  onProgress: OnProgress,
): Promise<File> {
  return withFile(identity, async (file) => {
    const { name } = await fetchVersion(api, request.personal_token, file, { onProgress });
    const { request: record } = await (await file.document()).summary();
    return new File([(await file.blob()).slice(0, record?.originalLength)], name);
  });
}
