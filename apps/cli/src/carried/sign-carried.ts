import {
  fetchRequest,
  fetchVersion,
  mustBeAbleToSign,
  parseLink,
  reportActivity,
  RequestTurn,
  settleIntent,
  type Api,
  type FetchedVersion,
  type FinishedCeremony,
  type LocalDocument,
  type RequestLink,
} from '@freesign/client';
import { FreeSignError, hasCode } from '@freesign/crypto';
import { connect } from '../connect.ts';
import { obtainConsent } from '../sign/consent.ts';
import { saveBundle } from '../sign/finish.ts';
import { intentOfRole } from '../sign/intent.ts';
import type { SignOptions } from '../sign/options.ts';
import { proveAddress, signersCode } from '../sign/prove-address.ts';
import { print, progress, Questions, say, type Asker } from '../terminal.ts';
import { warnOfUndrawable } from '../undrawable.ts';
import { reported } from './fetch.ts';
import { openLocalCopy, type LocalCopy } from './local-copy.ts';
import { logInAsRecipient, recipientOf } from './log-in.ts';
import { standingOf } from './standing.ts';

/** `freesign sign --invite LINK`, for a request whose encrypted file is on the server. */
export async function signCarried(
  text: string,
  path: string | undefined,
  options: SignOptions,
): Promise<void> {
  if (/\/sign\/[\w-]+/.test(text))
    throw new FreeSignError(
      'file_needed',
      'This request is passed by hand. Name the PDF that you were sent, before --invite.',
    );
  const link = parseLink(text);
  if (path !== undefined)
    throw new FreeSignError('file_not_needed', `This link brings its file. Leave out ${path}.`);
  const questions = new Questions();
  try {
    if (options.decline === undefined) await takeTurn(link, options, questions);
    else await decline(link, options.email, options.decline, questions);
  } catch (error) {
    throw withWayOn(await reported(error));
  } finally {
    questions.close();
  }
}

async function takeTurn(link: RequestLink, options: SignOptions, questions: Asker): Promise<void> {
  const { api, impatient } = connect(link.server, options.language);
  const { token } = link;
  const copy = await openLocalCopy(impatient, link, options, '.signed');
  const { file } = copy;
  try {
    const me = recipientOf(copy.request, options.email);
    await reportActivity(impatient, token, 'opened', me.position);
    mustBeAbleToSign(copy.request, me.position);
    const onProgress = progress('Downloading');
    const { request } = await fetchVersion(api, token, file, { onProgress });
    const { sender, title, message } = request;
    say(`${sender.name} (${sender.email}) asks you to sign "${title}".`);
    if (message) say(...message.split('\n').map((line) => `> ${line}`));
    const document = await file.document();
    const showFilled = filledByOthers(me.position);
    await showFilled(document);
    const intent = await settleIntent(document, await intentOfRole(document, me, title, options));
    await warnOfUndrawable(document, intent);
    const consent = await obtainConsent(impatient, intent, options, questions);
    const turn = await RequestTurn.begin({ api, token, file }, request, me.position);
    await proveAddress(me.email, signersCode(turn, intent, consent), consent, questions);
    const finished = await turn.finish({
      onProgress,
      onWaiting: once(() => say('Someone else is signing just now. Waiting for them…')),
      async onMovedOn({ request }: FetchedVersion) {
        say(`Others have signed meanwhile. ${standingOf(request, false)}`);
        await showFilled(await file.document());
      },
    });
    await save(api, token, copy, me.position, finished);
  } finally {
    await copy.output.draft.close();
  }
}

/** Tells each value that another signer has entered, once. */
function filledByOthers(position: number): (document: LocalDocument) => Promise<void> {
  const told = new Set<string>();
  return async (document) => {
    for (const field of (await document.form(position)).fields) {
      const { name, role, label, value, type } = field;
      if (field.position === position || type === 'signature' || !value || told.has(name)) continue;
      told.add(name);
      say(`  ${role ? `${role}, ` : ''}${label}: ${value === true ? 'yes' : String(value)}`);
    }
  };
}

function once(act: () => void): () => void {
  let isDone = false;
  return () => {
    if (!isDone) act();
    isDone = true;
  };
}

/** The turn counts by now, whatever fails here. */
async function save(
  api: Api,
  token: string,
  { file, output }: LocalCopy,
  position: number,
  { file: signed, final }: FinishedCeremony,
): Promise<void> {
  say('Your signature is recorded.');
  const { size } = await (await file.document()).summary();
  const saved = await output.finish(signed.tail, size);
  print(`Signed: ${saved}`, `Envelope: ${final.envelope_id}`, `Verify: ${final.verification_url}`);
  await saveBundle(api, final, saved);
  const request = await fetchRequest(api, token).catch(() => undefined);
  if (!request) return;
  const isFinished = request.status === 'completed' && request.version.sha256 === signed.sha256;
  if (isFinished) await reportActivity(api, token, 'fetched', position);
  print(standingOf(request, isFinished));
  if (!isFinished) say('Once everyone has signed, "freesign fetch LINK" gets the finished file.');
}

async function decline(
  { server, token }: RequestLink,
  email: string | undefined,
  typed: string,
  questions: Asker,
): Promise<void> {
  const reason = typed.trim();
  if (!reason) throw new FreeSignError('invalid_value', 'Give --decline a reason.');
  const { api, impatient } = connect(server);
  const request = await fetchRequest(impatient, token);
  const party = await logInAsRecipient(api, token, request, recipientOf(request, email), questions);
  print(standingOf(await party.decline(reason), false));
}

function withWayOn(error: unknown): unknown {
  if (hasCode(error, 'already_signed'))
    return new FreeSignError(error.code, `${error.message} "freesign fetch LINK" gets the file.`);
  if (hasCode(error, 'field_required'))
    return new FreeSignError(error.code, `${error.message} Give it with --fill LABEL=VALUE.`);
  return error;
}
