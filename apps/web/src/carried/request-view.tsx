import { reportActivity, VersionError, type FinishedCeremony } from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useAnswer } from '../components/use-answer.ts';
import { useErrorText } from '../language/use-error-text.ts';
import { Decline } from './decline.tsx';
import { Fetching } from './fetching.tsx';
import { SendersWords, Signers } from './parties.tsx';
import { ReadingView } from './reading-view.tsx';
import { loadTurn, saveWho } from './saved-turns.ts';
import { activityOf, hasTurn, recipientAt, type Who } from './standing.ts';
import { TurnView } from './turn-view.tsx';
import type { Visit } from './use-party.tsx';
import {
  useVersion,
  type Access,
  type Version,
  type VersionState,
  type WorkerFile,
} from './use-version.ts';
import { WhoAreYou } from './who-are-you.tsx';
import { WrongFile } from './wrong-file.tsx';

interface Props extends Visit {
  access: Access;
  onOpen: (file: WorkerFile) => Promise<void>;
  /** The key or the file is not this request's. */
  onNoAccess: (why: Error) => void;
  /** Shown to a party who has nothing to sign now. */
  outcome?: (version: Version, who: Who) => ReactNode;
}

/** A request with a key to try. The file is fetched while the visitor says who they are. */
export function RequestView(props: Props): ReactNode {
  const t = useTranslations('carried.who');
  const { api, token } = props;
  const [who, setWho] = useState(props.who);
  const fetched = useVersion(api, token, props.access, props.onOpen);
  const { version, error } = fetched;
  const request = version?.request ?? props.request;
  useEffect(() => {
    if (hasCode(error, 'wrong_key', 'wrong_document')) props.onNoAccess(error);
  }, [error]);
  const isOpen = version !== undefined;
  useEffect(() => {
    if (who === undefined || !isOpen) return;
    void saveWho(request.request_id, who);
    void reportActivity(api, token, 'opened', activityOf(who));
  }, [who, isOpen]);

  if (who === undefined) return <WhoAreYou request={request} onChoose={setWho} />;
  const notYou = !request.you && (
    <button
      type="button"
      className="quiet"
      onClick={() => setWho(undefined)}
      data-testid="not-you-button"
    >
      {t(typeof who === 'number' ? 'notYou' : 'signer')}
    </button>
  );
  return (
    <PartyView
      key={who}
      {...{ api, token, request, who, fetched, notYou }}
      outcome={props.outcome}
    />
  );
}

interface PartyProps extends Visit, Pick<Props, 'outcome'> {
  who: Who;
  fetched: VersionState;
  notYou: ReactNode;
}

/** What one party sees: their turn, or else the document and where the request stands. */
function PartyView({ fetched, notYou, outcome, ...visit }: PartyProps): ReactNode {
  const t = useTranslations('carried.turn');
  const errorText = useErrorText();
  const { api, token, request, who } = visit;
  const { version, error, refresh } = fetched;
  const me = recipientAt(request, who);
  const [justSigned, setJustSigned] = useState<FinishedCeremony>();
  const { value: saved, reload } = useAnswer(async () => ({
    record: me && (await loadTurn(request.request_id, me.position))?.record,
  }));

  if (error instanceof VersionError)
    return <WrongFile {...visit} {...{ error, refresh, notYou }} />;
  if (!version || !saved)
    return (
      <Fetching
        title={request.title}
        share={fetched.share}
        problem={error === undefined ? undefined : errorText(error)}
        note={justSigned && t('safe')}
        onRetry={refresh}
      />
    );

  const decline = me && request.status === 'pending' && me.state !== 'signed' && (
    <Decline {...visit} who={me.position} onDeclined={refresh} />
  );
  if (!me || !hasTurn(request, me, saved.record))
    return (
      <ReadingView
        {...visit}
        {...{ version, justSigned, refresh, decline, notYou }}
        outcome={outcome?.(version, who)}
      />
    );
  return (
    <TurnView
      {...{ api, token, version, refresh }}
      position={me.position}
      saved={saved.record}
      barAction={notYou}
      notes={<SendersWords request={request} />}
      aside={
        <>
          <Signers request={request} who={who} />
          {decline}
        </>
      }
      onMovedOn={fetched.show}
      onSigned={async (ceremony) => {
        await refresh();
        reload();
        setJustSigned(ceremony);
      }}
    />
  );
}
