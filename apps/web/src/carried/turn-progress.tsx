import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { ErrorText, Problem, StepHeading } from '../components/notice.tsx';
import { useStorageFailure } from '../device/storage-failure.ts';
import { useWarningOnLeaving } from '../device/use-warning-on-leaving.ts';
import { useErrorText } from '../language/use-error-text.ts';
import { PasskeyPrompt } from '../signing/passkeys.tsx';
import type { Finishing } from './use-turn.ts';

interface Props {
  finishing: Exclude<Finishing, { step: 'moved_on' }>;
  isAwaitingPasskey: boolean;
  onRetry: () => Promise<unknown>;
  onStartAgain: () => Promise<void>;
}

/** The steps after the code, which need nothing more from the signer unless one fails. */
export function TurnProgress({ finishing, ...props }: Props): ReactNode {
  const t = useTranslations('carried');
  const errorText = useErrorText();
  const isUnsaved = useStorageFailure();
  useWarningOnLeaving(isUnsaved);
  if (finishing.step === 'signing')
    return (
      <div className="narrow card stack">
        <StepHeading>{t('turn.signing')}</StepHeading>
        <progress aria-label={t('turn.progress')} />
        <p role="status">
          {finishing.heldBy ? (
            <ErrorText>{errorText(finishing.heldBy)}</ErrorText>
          ) : (
            t('turn.keepOpen')
          )}
        </p>
        {props.isAwaitingPasskey && <PasskeyPrompt />}
      </div>
    );
  return (
    <div className="narrow card stack" data-testid="turn-failed">
      <StepHeading>{t('turn.notFinished')}</StepHeading>
      <Problem>{errorText(finishing.error)}</Problem>
      {!isUnsaved && <p>{t('turn.saved')}</p>}
      <button
        type="button"
        className="primary"
        onClick={() => void props.onRetry()}
        data-testid="retry-button"
      >
        {t('tryAgain')}
      </button>
      <button
        type="button"
        className="quiet"
        onClick={() => void props.onStartAgain()}
        data-testid="start-again-button"
      >
        {t('turn.goBack')}
      </button>
    </div>
  );
}
