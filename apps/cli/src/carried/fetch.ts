import { appendFile, mkdir, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  fetchRequest,
  fetchVersion,
  parseLink,
  reportActivity,
  SentRequests,
  VersionError,
  type Api,
  type FetchOptions,
} from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { normalizeEmail } from '@freesign/domain';
import type { ConsentAnswer, LinkAnswer } from '@freesign/evidence';
import { connect } from '../connect.ts';
import { fileError } from '../files.ts';
import { print, progress, Questions, say, type Asker } from '../terminal.ts';
import { openLocalCopy } from './local-copy.ts';
import { logInAsRecipient, logInAsSender, recipientOf } from './log-in.ts';
import { standingOf } from './standing.ts';

/** The flags of `freesign fetch`. commands/fetch.ts says what each means. */
export interface FetchFlags {
  out?: string;
  force?: boolean;
  parts?: string;
  email?: string;
}

/** The sender or a signer, who can prove their address and then speak for the file. */
interface Party {
  /** 0 for the sender. */
  position: number;
  logIn(): Promise<Word>;
}

interface Word {
  confirm(finalSha256: string): Promise<unknown>;
  dispute(position: number, reason: string): Promise<unknown>;
}

/** Saves a request's newest version. A file that does not verify is not saved. */
export async function fetchDocument(text: string, flags: FetchFlags): Promise<void> {
  const link = parseLink(text);
  const { api, impatient } = connect(link.server);
  const { request, file, output } = await openLocalCopy(impatient, link, flags);
  const questions = new Questions();
  let party: Party | undefined;
  try {
    if (flags.email) party = partyOf(api, link.token, request, flags.email, questions);
    const onCiphertext = flags.parts === undefined ? undefined : await partSaver(flags.parts);
    const options = { onProgress: progress('Downloading'), onCiphertext };
    const fetched = await fetchVersion(api, link.token, file, options);
    const { size } = await output.draft.stat();
    print(`Saved: ${await output.finish(new Uint8Array(), size)}`);
    let { request: now } = fetched;
    if (fetched.isFinished) await reportActivity(api, link.token, 'fetched', party?.position);
    if (fetched.isFinished && party && mayConfirm(now, party)) {
      await (await party.logIn()).confirm(fetched.report.sha256);
      now = await fetchRequest(api, link.token);
    }
    print(standingOf(now, fetched.isFinished));
  } catch (error) {
    throw await reported(error, party);
  } finally {
    questions.close();
    await output.draft.close();
  }
}

/** The last signer's word is there already. */
const mayConfirm = ({ confirmed, version }: LinkAnswer, { position }: Party): boolean =>
  !confirmed && version.parts.at(-1)?.position !== position;

/** Disputes a wrong turn where we know who is asking, and otherwise says how to. */
export async function reported(error: unknown, party?: Party): Promise<unknown> {
  if (!(error instanceof VersionError) || error.position === null) return error;
  const { code, message, position, reason } = error;
  if (!party)
    return new FreeSignError(code, `${message} To tell them: freesign fetch LINK --email ADDRESS`);
  say(message);
  await (await party.logIn()).dispute(position, reason);
  return new FreeSignError(code, 'Nothing was saved. The turn is reported to the sender.');
}

function partyOf(
  api: Api,
  token: string,
  request: LinkAnswer,
  address: string,
  questions: Asker,
): Party {
  const email = normalizeEmail(address);
  if (email !== request.sender.email || request.recipients.some((each) => each.email === email)) {
    const recipient = recipientOf(request, email);
    const logIn = (): Promise<Word> => logInAsRecipient(api, token, request, recipient, questions);
    return { position: recipient.position, logIn };
  }
  async function logIn(): Promise<Word> {
    const consent = await api.call<ConsentAnswer>('GET', '/api/consent');
    const login = await logInAsSender(api, email, consent, questions);
    const sent = new SentRequests(api, login.token);
    return {
      confirm: (sha256) => sent.confirm(request.request_id, sha256),
      dispute: (position, reason) => sent.dispute(request.request_id, position, reason),
    };
  }
  return { position: 0, logIn };
}

/** Parts of two requests in one folder would join into a file that never was. */
async function partSaver(folder: string): Promise<FetchOptions['onCiphertext']> {
  const unwritable = (cause: unknown): never => {
    throw fileError('written', folder, cause);
  };
  await mkdir(folder, { recursive: true }).catch(unwritable);
  if ((await readdir(folder).catch(unwritable)).some((name) => name.endsWith('.age')))
    throw new FreeSignError('output_exists', `${folder} has parts already. Name another folder.`);
  return ({ index }, chunk, offset) => {
    const path = join(folder, `${String(index).padStart(3, '0')}.age`);
    return (offset === 0 ? writeFile : appendFile)(path, chunk).catch(unwritable);
  };
}
