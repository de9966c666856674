import { messageOf } from '@freesign/crypto';
import type { ReactNode } from 'react';
import { useAnswer } from '../components/use-answer.ts';
import { Fetching } from './fetching.tsx';
import type { OwnTurnProps } from './own-turn-props.ts';
import { loadTurn, saveWho } from './saved-turns.ts';
import { TurnView } from './turn-view.tsx';
import { useVersion } from './use-version.ts';

/** The signing screen of a sender who also signs. */
export function OwnTurn(props: OwnTurnProps): ReactNode {
  const { api, token, identity, position, senderCode, onDone } = props;
  const { version, error, share, refresh, show } = useVersion(api, token, { identity });
  const later = (
    <button
      type="button"
      className="quiet"
      onClick={() => onDone('later')}
      data-testid="sign-later-button"
    >
      Sign later
    </button>
  );
  if (!version) {
    const problem = error === undefined ? undefined : messageOf(error);
    return (
      <>
        <Fetching title="Your turn to sign" {...{ share, problem }} onRetry={refresh} />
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
