'use client';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { keepFile } from '../signing/saved-ceremonies.ts';
import { composingIdOf, composingLinkOf, loadRequest, saveRequest } from './saved-requests.ts';

/** Takes a PDF that was opened for signing to the sender's page, without choosing it again. */
export function HandOver({ file, sha256 }: { file: File; sha256: string }): ReactNode {
  const t = useTranslations('composing');
  const handOver = async (): Promise<void> => {
    const id = composingIdOf(sha256);
    if (!(await loadRequest(id))) await saveRequest({ id, sha256, fileName: file.name });
    await keepFile(id, file);
    location.assign(composingLinkOf(sha256));
  };
  return (
    <button
      type="button"
      className="quiet"
      onClick={() => void handOver()}
      data-testid="ask-others-button"
    >
      {t('start.handOver')}
    </button>
  );
}
