import { formatLink } from '@freesign/client';
import { isCarried } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { OwnTurn } from '../carried/own-turn.tsx';
import { download } from '../components/download.ts';
import { StepHeading } from '../components/notice.tsx';
import { canStoreKeys } from '../device/request-keys.ts';
import { DeliverLink } from './deliver-link.tsx';
import { bdi, ltr, namesOf } from './rich-text.tsx';
import type { LoggedIn } from './sender.ts';
import { isUndelivered, ownTurnIn } from './standing.ts';
import type { Sent } from './use-sending.ts';

interface Props extends Sent {
  sender: LoggedIn;
  onDone: () => void;
}

/** The sender's own turn in a carried request, under their login's code where that is fresh. */
export function SenderTurn({
  sender: { api, login },
  request,
  identity = '',
  onDone,
}: Omit<Props, 'onDone'> & { onDone: (outcome: 'signed' | 'later') => void }): ReactNode {
  const t = useTranslations('requests');
  const position = ownTurnIn(request)?.position;
  if (!isCarried(request) || !position) return null;
  const { token: senderToken, sessionKey } = login;
  return (
    <OwnTurn
      {...{ api, identity, position, onDone }}
      token={request.personal_token}
      senderCode={sessionKey && { senderToken, sessionKey }}
    >
      {isUndelivered(request) && <p className="notice">{t('sent.youFirst')}</p>}
    </OwnTurn>
  );
}

function PassByHand({ request, file }: Sent & { file: File }): ReactNode {
  const t = useTranslations('requests');
  const [first] = request.recipients;
  const signingUrl = first?.signing_url;
  return (
    <>
      <StepHeading>{t('sent.passOn')}</StepHeading>
      <p className="lead">
        {signingUrl
          ? t('sent.thenSign')
          : t.rich('sent.thenSend', {
              name: first?.name ?? '',
              email: first?.email ?? '',
              bdi,
              ltr,
            })}
      </p>
      <div className="row">
        <button
          type="button"
          className="primary"
          onClick={() => download(file.name, file.type, file)}
          data-testid="download-prepared-button"
        >
          {t('sent.download')}
        </button>
        {signingUrl && (
          <a className="button" href={signingUrl}>
            {t('signNow')}
          </a>
        )}
      </div>
    </>
  );
}

/** What follows the making of a request: the sender's own turn, and passing the link on. */
export function SentScreen(props: Props): ReactNode {
  const t = useTranslations('requests');
  const format = useFormatter();
  const { sender, request, identity, file, onDone } = props;
  const others = [...request.recipients, ...(request.copies ?? [])].filter(
    ({ email }) => email !== request.sender.email,
  );
  const isKeyStored = canStoreKeys(sender.consent);
  const mayStillSign = identity !== undefined && ownTurnIn(request) !== undefined;
  // A key that a reload would lose must first be in the sender's hands.
  const [turn, setTurn] = useState<'now' | 'signed' | 'later'>(isKeyStored ? 'now' : 'later');
  if (mayStillSign && turn === 'now') {
    const isAlone = others.length === 0 && isKeyStored;
    return <SenderTurn {...props} onDone={isAlone ? onDone : setTurn} />;
  }
  return (
    <div className="narrow stack">
      {file && <PassByHand request={request} file={file} />}
      {isCarried(request) && (
        <>
          <StepHeading>{t(turn === 'signed' ? 'sent.signedNowSend' : 'sent.nowSend')}</StepHeading>
          <p className="lead">
            {others.length > 0
              ? t.rich('sent.toOthers', { names: namesOf(others, format) })
              : t('sent.toYourself')}
          </p>
          <div className="card">
            <DeliverLink
              request={request}
              link={formatLink({ server: sender.api.origin, token: request.link_token, identity })}
            />
          </div>
          <p className={isKeyStored ? 'hint' : 'notice warn'} data-testid="key-note">
            {t(isKeyStored ? 'sent.keyKept' : 'sent.keepLink')}
          </p>
          <p>{t('sent.weTell')}</p>
        </>
      )}
      <div className="row">
        {mayStillSign && turn === 'later' && (
          <button type="button" onClick={() => setTurn('now')} data-testid="sign-now-button">
            {t('signNow')}
          </button>
        )}
        <button type="button" onClick={onDone} data-testid="to-list-button">
          {t('sent.toList')}
        </button>
      </div>
    </div>
  );
}
