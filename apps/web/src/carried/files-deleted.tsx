import type { Api } from '@freesign/client';
import type { LinkAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { ErasureNotice } from '../components/erasure-notice.tsx';
import { dayOf } from '../language/day.ts';
import { BundleButton } from './bundle-button.tsx';
import { SendersWords, Signers } from './parties.tsx';
import type { Who } from './standing.ts';

interface Props {
  api: Api;
  token: string;
  request: LinkAnswer;
  who: Who | undefined;
  deletedAt: string;
}

/** The file is gone from the server. The record of who signed, and its proof, are not. */
export function FilesDeleted({ api, token, request, who, deletedAt }: Props): ReactNode {
  const t = useTranslations('carried');
  const format = useFormatter();
  const { title, verification_url: url, status } = request;
  return (
    <div className="narrow stack">
      <h1>
        <bdi>{request.sender.erased_at ? t('untitled') : title}</bdi>
      </h1>
      {!request.sender.erased_at && <SendersWords request={request} />}
      <p className="notice" role="status" data-testid="files-deleted">
        {t('deleted.news', { status, day: dayOf(deletedAt, format) })}{' '}
        {url && <a href={url}>{t('deleted.check')}</a>}
      </p>
      <ErasureNotice request={request} />
      <Signers request={request} who={who} />
      {status === 'completed' && !request.proof_erased_at && (
        <BundleButton {...{ api, token, request, who }} stem="request" />
      )}
    </div>
  );
}
