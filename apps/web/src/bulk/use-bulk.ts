import {
  checkBulk,
  mustBeCarriable,
  readCsv,
  sendBulk,
  withinLimits,
  type BulkPlan,
} from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import type { LimitsAnswer } from '@freesign/evidence';
import { useEffect, useRef, useState } from 'react';
import { useTranslations } from 'use-intl';
import { useAction } from '../components/use-action.ts';
import { TranslatedError } from '../language/error-text.ts';
import { useErrorText } from '../language/use-error-text.ts';
import { useLanguage } from '../language/use-language.ts';
import { journalOf, type Choices } from '../requesting/saved-bulk.ts';
import type { LoggedIn } from '../requesting/sender.ts';
import type { OpenedForBulk } from './open-for-bulk.ts';

export interface Bulk {
  plan: BulkPlan | undefined;
  /** While a check or a run goes on. */
  progress: { words: string; share: number } | undefined;
  isBusy: boolean;
  problem: string | undefined;
  check: (choices: Choices) => void;
  send: (plan: BulkPlan) => void;
  stop: () => void;
  /** Drops the plan, so that the choices can be changed. */
  back: () => void;
}

const USUAL_REMINDER_DAYS = 3;

/** Checks a list against a template, and sends it. */
export function useBulk(sender: LoggedIn, opened: OpenedForBulk): Bulk {
  const t = useTranslations('bulk');
  const language = useLanguage();
  const wording = { t: useTranslations('listCheck'), errorText: useErrorText() };
  const { api, consent, login } = sender;
  const { file, password, template, document, work } = opened;
  const { run, isBusy, problem } = useAction();
  const [plan, setPlan] = useState<BulkPlan>();
  const [progress, setProgress] = useState<Bulk['progress']>();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  const attend = (task: (signal: AbortSignal) => Promise<void>): void =>
    run(async () => {
      running.current = new AbortController();
      const { signal } = running.current;
      try {
        await task(signal);
      } catch (error) {
        if (hasCode(error, 'unauthorized')) sender.onLogout();
        if (error !== signal.reason) throw error;
      } finally {
        setProgress(undefined);
      }
    });

  async function check(choices: Choices, signal: AbortSignal): Promise<void> {
    const { list, senderName, title, message, ignoredColumns } = choices;
    setPlan(undefined);
    if (!list) throw new TranslatedError('csv_missing', t('noList'));
    mustBeCarriable(consent, file.size);
    await (await work.outgoing(file)).passwordToShare(password);
    const table = await readCsv(list.bytes, wording.t);
    const bearer = login.token;
    const limits = await api.call<LimitsAnswer>('GET', '/api/senders/limits', { bearer });
    const terms = {
      ...{ senderName, title, message, language, senderEmail: login.email, signers: [] },
      order: choices.isAnyOrder ? ('any' as const) : ('in_order' as const),
      remindEveryDays: template.remindEveryDays ?? USUAL_REMINDER_DAYS,
    };
    const journal = journalOf(file.name, consent, t);
    const job = { server: api.origin, template, document, terms, table, ignoredColumns, journal };
    const onProgress = (done: number, total: number): void =>
      setProgress({ words: t('progress.checking', { done, total }), share: done / total });
    setPlan(withinLimits(await checkBulk({ ...job, wording }, { signal, onProgress }), limits));
  }

  async function send(checked: BulkPlan, signal: AbortSignal): Promise<void> {
    const outgoing = { file: await work.outgoing(file), name: file.name, password };
    const total = checked.rows.length;
    let done = 0;
    const show = (words: string): void => setProgress({ words, share: done / total });
    const onWait = (seconds: number): void => show(t('progress.pause', { seconds }));
    show(t('progress.starting'));
    const results = sendBulk(api, login.token, checked, outgoing, { signal, onWait });
    while (!(await results.next()).done) show(t('progress.sending', { done: ++done, total }));
  }

  const sendAlone = (checked: BulkPlan, signal: AbortSignal): Promise<unknown> =>
    navigator.locks.request('freesign-bulk', { ifAvailable: true }, (lock) => {
      if (lock) return send(checked, signal);
      throw new TranslatedError('list_in_use', t('otherTab'));
    });

  return {
    ...{ plan, progress, isBusy, problem },
    check: (choices) => attend((signal) => check(choices, signal)),
    send: (checked) => attend(async (signal) => void (await sendAlone(checked, signal))),
    stop: () => running.current?.abort(),
    back: () => run(() => Promise.resolve(setPlan(undefined))),
  };
}
