import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useAnswer } from '../components/use-answer.ts';
import { useErrorText } from '../language/use-error-text.ts';
import { Fetching } from './fetching.tsx';
import type { OwnTurnProps } from './own-turn-props.ts';
import { loadTurn, saveWho } from './saved-turns.ts';
import { TurnView } from './turn-view.tsx';
import { useVersion } from './use-version.ts';

/** The signing screen of a sender who also signs. */
export function OwnTurn(props: OwnTurnProps): ReactNode {
  const t = useTranslations('carried.turn');
  const errorText = useErrorText();
  const { api, token, identity, position, senderCode, onDone } = props;
  const { version, error, share, refresh, show } = useVersion(api, token, { identity });
  const later = (
    <button
      type="button"
      className="quiet"
      onClick={() => onDone('later')}
      data-testid="sign-later-button"
    >
      {t('later')}
    </button>
  );
  if (!version) {
    const problem = error === undefined ? undefined : errorText(error);
    return (
      <>
        <Fetching title={t('yours')} {...{ share, problem }} onRetry={refresh} />
        <div className="narrow">{later}</div>
      </>
    );
  }
  return (
    <Resumed
      {...{ api, token, version, position, senderCode, refresh }}
      barAction={later}
      notes={props.children}
      onMovedOn={show}
      onSigned={() => Promise.resolve(onDone('signed'))}
    />
  );
}

function Resumed(props: Omit<Parameters<typeof TurnView>[0], 'saved'>): ReactNode {
  const { request_id: requestId } = props.version.request;
  const { value } = useAnswer(async () => {
    await saveWho(requestId, props.position);
    return { saved: (await loadTurn(requestId, props.position))?.record };
  });
  return value && <TurnView {...props} {...value} />;
}
