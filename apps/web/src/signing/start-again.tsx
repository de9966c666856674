import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { forgetCeremony } from './saved-ceremonies.ts';

/** A frame resumes its document's signature at every load, so this is its only way out of one. */
export function StartAgain({ envelopeId }: { envelopeId: string }): ReactNode {
  const t = useTranslations('signing');
  const startAgain = async (): Promise<void> => {
    if (!confirm(t('kept.discardSignature'))) return;
    await forgetCeremony(envelopeId);
    location.reload();
  };
  return (
    <button
      type="button"
      className="quiet"
      onClick={() => void startAgain()}
      data-testid="discard-signature-button"
    >
      {t('startAgain')}
    </button>
  );
}
