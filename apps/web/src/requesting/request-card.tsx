import { formatLink, SentRequests } from '@freesign/client';
import { isCarried, type RequestAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { download, stemOf } from '../components/download.ts';
import { ErasureNotice } from '../components/erasure-notice.tsx';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useAnswer } from '../components/use-answer.ts';
import { loadFile } from '../signing/saved-ceremonies.ts';
import { finishedFile, originalFile, type Unlocked } from './carried-file.ts';
import { DeliverLink } from './deliver-link.tsx';
import type { Start } from './open-for-request.ts';
import { RequestPeople, type Act } from './request-people.tsx';
import { RequestProof } from './request-proof.tsx';
import { RequestUpkeep } from './request-upkeep.tsx';
import { revisionOf } from './revise.ts';
import { loadRequest, sentIdOf } from './saved-requests.ts';
import type { LoggedIn } from './sender.ts';
import { isUndelivered, ownTurnIn, standingOf } from './standing.ts';
import { useKey } from './use-key.tsx';

/** Where a card leads. */
export interface Ways {
  onSign: (unlocked: Unlocked) => void;
  /** Without a file, the sender is asked for one. */
  onRevise: (start: Start, file: File | undefined) => void;
}

interface Props extends Ways {
  sender: LoggedIn;
  request: RequestAnswer;
  onChange: () => void;
}

/** One request: how far it has come, what happens next, and what the sender can do. */
export function RequestCard({ sender, request, onChange, onSign, onRevise }: Props): ReactNode {
  const t = useTranslations('requests');
  const { request_id: id, status } = request;
  const { badge, tone, next } = standingOf(request, useTranslations('standing'), useFormatter());
  const { run, isBusy, problem } = useAction();
  const { unlocked, withKey, form } = useKey(sender, request);
  const { value: toPassOn } = useAnswer(() => loadFile(sentIdOf(id)));
  const { value: saved } = useAnswer(() => loadRequest(sentIdOf(id)));
  const [done, setDone] = useState<ReactNode>();
  const [share, setShare] = useState<number>();
  const [isLinkAsked, setLinkAsked] = useState(false);

  const work = (task: () => Promise<ReactNode>): void =>
    run(async () => {
      setDone(undefined);
      try {
        setDone(await task());
      } finally {
        setShare(undefined);
        onChange();
      }
    });
  const act: Act = (action, outcome) =>
    work(() => action(new SentRequests(sender.api, sender.login.token)).then(() => outcome));
  const onProgress = (bytes: number, total: number): void => setShare(bytes / total);
  const saveFinished = (carried: Unlocked): void =>
    work(async () => {
      const file = await finishedFile(carried, onProgress, t);
      download(`${stemOf(file)}.signed.pdf`, 'application/pdf', file);
      return t('card.checked');
    });
  const revise = (): void =>
    work(async () => {
      // Where the file cannot be had, the sender is asked for it.
      const file = unlocked && (await originalFile(unlocked, onProgress).catch(() => undefined));
      onRevise(await revisionOf(request), file);
      return undefined;
    });

  const hasFiles = isCarried(request) && !request.files_deleted_at;
  const isOpen = status === 'pending';
  const ownTurn = ownTurnIn(request);
  const showsLink = hasFiles && (isLinkAsked || isUndelivered(request));
  const button = (label: string, testId: string, onClick: () => void, look?: string): ReactNode => (
    <button type="button" className={look} disabled={isBusy} onClick={onClick} data-testid={testId}>
      {label}
    </button>
  );
  return (
    <section className="card stack request-card" data-testid="request-card" data-status={status}>
      <div className="row apart">
        <h2>
          <bdi>{request.title}</bdi> {saved && <bdi className="hint">{saved.fileName}</bdi>}
        </h2>
        <span className={`badge ${tone}`}>{badge}</span>
      </div>
      <p aria-live="polite" data-testid="request-next">
        {next}
      </p>
      <ErasureNotice request={request} />
      {showsLink && unlocked && (
        <DeliverLink
          request={request}
          link={formatLink({
            server: sender.api.origin,
            token: unlocked.request.link_token,
            identity: unlocked.identity,
          })}
        />
      )}
      <RequestPeople request={request} act={act} />
      <div className="row actions">
        {hasFiles &&
          status === 'completed' &&
          button(
            t('card.downloadSigned'),
            'download-finished-button',
            () => withKey(saveFinished),
            'primary',
          )}
        {hasFiles &&
          ownTurn &&
          button(t('signNow'), 'sign-now-button', () => withKey(onSign), 'primary')}
        {!hasFiles && ownTurn?.signing_url && (
          <a className="button primary" href={ownTurn.signing_url}>
            {t('signNow')}
          </a>
        )}
        {toPassOn &&
          request.next_position === 1 &&
          button(t('card.downloadToPass'), 'download-prepared-button', () =>
            download(toPassOn.name, 'application/pdf', toPassOn),
          )}
        {isOpen &&
          !ownTurn &&
          !isUndelivered(request) &&
          button(t('card.remind'), 'remind-button', () =>
            act((sent) => sent.remind(id), t('card.reminded')),
          )}
        {hasFiles &&
          !(showsLink && unlocked) &&
          button(t('card.showLink'), 'show-link-button', () => withKey(() => setLinkAsked(true)))}
        {!isOpen && status !== 'completed' && button(t('card.revise'), 'revise-button', revise)}
      </div>
      {form}
      {share !== undefined && <progress value={share} aria-label={t('card.downloading')} />}
      <p role="status" className={done && !problem ? 'notice ok' : 'unseen'}>
        {!problem && done}
      </p>
      <Problem>{problem}</Problem>
      <RequestProof sender={sender} request={request} />
      <RequestUpkeep request={request} act={act} />
    </section>
  );
}
