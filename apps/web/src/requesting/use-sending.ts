import {
  mustBeCarriable,
  prepareToSend,
  sendRequest,
  sendRequestByHand,
  type PreparedRequest,
} from '@freesign/client';
import { hasCode, unshared } from '@freesign/crypto';
import { normalizeEmail } from '@freesign/domain';
import type { RequestAnswer } from '@freesign/evidence';
import { FieldSpecError } from '@freesign/pdf';
import { useRef, useState } from 'react';
import { useTranslations } from 'use-intl';
import { stemOf } from '../components/download.ts';
import { useAction, type Action } from '../components/use-action.ts';
import type { Login } from '../device/saved-login.ts';
import { keepKey } from '../device/request-keys.ts';
import { TranslatedError } from '../language/error-text.ts';
import { useErrorText } from '../language/use-error-text.ts';
import { useLanguage } from '../language/use-language.ts';
import { keepFile } from '../signing/saved-ceremonies.ts';
import type { Draft, DraftField } from './draft.ts';
import type { OpenedForRequest } from './open-for-request.ts';
import { composingIdOf, forgetRequest, saveRequest, sentIdOf } from './saved-requests.ts';
import { useLoggingIn, type LoggingIn } from './sender-login.tsx';
import type { Sender } from './sender.ts';
import { settle } from './settle.ts';

/** A request that was just made: carried, with its key, or by hand, with the file to pass on. */
export interface Sent {
  request: RequestAnswer;
  identity?: string;
  file?: File;
}

export interface Sending extends Omit<Action, 'run'>, Omit<LoggingIn, 'ask'> {
  send: () => void;
  /** How much is uploaded, while the upload runs. */
  share: number | undefined;
  stop: () => void;
}

interface Outcomes {
  onSent: (sent: Sent) => void;
  onFieldRefused: (field: DraftField, problem: string) => void;
}

/** Prepares the file, proves the sender's address if need be, and makes the request. */
export function useSending(
  sender: Sender,
  opened: OpenedForRequest,
  draft: Draft,
  { onSent, onFieldRefused }: Outcomes,
): Sending {
  const t = useTranslations('composing');
  const { api, consent, login } = sender;
  const { file, password, document, summary } = opened;
  const errorText = useErrorText();
  const language = useLanguage();
  const { run, isBusy, problem } = useAction();
  const [share, setShare] = useState<number>();
  const upload = useRef<AbortController>(undefined);
  const awaitingCode = useRef<PreparedRequest>(undefined);

  async function prepare(email: string): Promise<PreparedRequest> {
    const typed = settle(draft, opened.proposals, { email, language }, api.now(), t);
    if (!draft.isByHand) {
      mustBeCarriable(consent, file.size);
      // Refuses an owner's password now, and not after the code.
      await (await opened.work.outgoing(file)).passwordToShare(password);
    }
    try {
      return await prepareToSend(document, typed, { byHand: draft.isByHand });
    } catch (error) {
      const field = error instanceof FieldSpecError ? draft.fields[error.index] : undefined;
      if (field) onFieldRefused(field, errorText(error));
      throw error;
    }
  }

  async function carry(prepared: PreparedRequest, token: string): Promise<Sent> {
    upload.current = new AbortController();
    const { signal } = upload.current;
    const outgoing = {
      file: await opened.work.outgoing(file),
      name: file.name,
      password,
    };
    const onProgress = (done: number, total: number): void => setShare(done / total);
    setShare(0);
    try {
      const sent = await sendRequest(api, token, prepared, outgoing, { signal, onProgress });
      await keepKey(sent.request.request_id, sent.identity, consent);
      return sent;
    } catch (error) {
      throw signal.aborted ? new TranslatedError('upload_stopped', t('form.stopped')) : error;
    } finally {
      setShare(undefined);
    }
  }

  async function passByHand(prepared: PreparedRequest, token: string): Promise<Sent> {
    const request = await sendRequestByHand(api, token, prepared);
    const parts = [file, unshared(prepared.file.tail)];
    const toSign = new File(parts, `${stemOf(file)}.to-sign.pdf`, { type: 'application/pdf' });
    await keepFile(sentIdOf(request.request_id), toSign);
    return { request, file: toSign };
  }

  async function deliver(prepared: PreparedRequest, { token }: Login): Promise<void> {
    const sent = await (prepared.key ? carry : passByHand)(prepared, token);
    const { sha256 } = summary;
    await saveRequest({
      id: sentIdOf(sent.request.request_id),
      sha256,
      fileName: file.name,
      draft,
    });
    await forgetRequest(composingIdOf(sha256));
    onSent(sent);
  }

  const { ask, ...loggingIn } = useLoggingIn(sender, (proven) => {
    const prepared = awaitingCode.current;
    if (prepared) run(() => deliver(prepared, proven));
  });

  async function send(): Promise<void> {
    const email = login?.email ?? normalizeEmail(draft.senderEmail);
    const prepared = await prepare(email);
    try {
      if (login) return await deliver(prepared, login);
    } catch (error) {
      // The login has run out, or was ended on another device.
      if (!hasCode(error, 'unauthorized')) throw error;
      sender.onLogout();
    }
    awaitingCode.current = prepared;
    await ask(email);
  }

  const stop = (): void => upload.current?.abort();
  return { ...loggingIn, send: () => run(send), isBusy, problem, share, stop };
}
