import { formatLink } from '@freesign/client';
import { isCarried } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { OwnTurn } from '../carried/own-turn.tsx';
import { download } from '../components/download.ts';
import { StepHeading } from '../components/notice.tsx';
import { canStoreKeys } from '../keys/index.ts';
import { DeliverLink } from './deliver-link.tsx';
import type { LoggedIn } from './sender.ts';
import { isUndelivered, namesOf, ownTurnIn } from './standing.ts';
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
  const position = ownTurnIn(request)?.position;
  if (!isCarried(request) || !position) return null;
  const { token: senderToken, sessionKey } = login;
  return (
    <OwnTurn
      {...{ api, identity, position, onDone }}
      token={request.personal_token}
      senderCode={sessionKey && { senderToken, sessionKey }}
    >
      {isUndelivered(request) && (
        <p className="notice">You sign first. Then you get the link to send to the others.</p>
      )}
    </OwnTurn>
  );
}

function PassByHand({ request, file }: Sent & { file: File }): ReactNode {
  const [first] = request.recipients;
  const signingUrl = first?.signing_url;
  return (
    <>
      <StepHeading>Now pass the PDF on</StepHeading>
      <p className="lead">
        Download the PDF, which now has everyone’s fields. Only that file can be signed, and the
        server has no copy.{' '}
        {signingUrl ? (
          'Then sign it yourself.'
        ) : (
          <>
            Send it to <bdi>{first?.name}</bdi> ({first?.email}), whose invitation holds only a
            link.
          </>
        )}
      </p>
      <div className="row">
        <button
          type="button"
          className="primary"
          onClick={() => download(file.name, file.type, file)}
          data-testid="download-prepared-button"
        >
          Download the PDF
        </button>
        {signingUrl && (
          <a className="button" href={signingUrl}>
            Sign now
          </a>
        )}
      </div>
    </>
  );
}

/** What follows the making of a request: the sender's own turn, and passing the link on. */
export function SentScreen(props: Props): ReactNode {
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
          <StepHeading>{turn === 'signed' ? 'Signed. Now' : 'Now'} send the link</StepHeading>
          <p className="lead">
            Send it to <bdi>{namesOf(others) || 'yourself'}</bdi> from your own mail or chat. We
            cannot do that for you: the link holds the key to the document, and we never get it.
          </p>
          <div className="card">
            <DeliverLink
              request={request}
              link={formatLink({ server: sender.api.origin, token: request.link_token, identity })}
            />
          </div>
          {!isKeyStored && (
            <p className="notice warn">
              Keep the link before you close or reload this tab. This site does not store its key.
            </p>
          )}
          <p>
            From there on we tell each signer when it is their turn, and everyone when it is done.
          </p>
        </>
      )}
      <div className="row">
        {mayStillSign && turn === 'later' && (
          <button type="button" onClick={() => setTurn('now')} data-testid="sign-now-button">
            Sign now
          </button>
        )}
        <button type="button" onClick={onDone} data-testid="to-list-button">
          See your requests
        </button>
      </div>
    </div>
  );
}
