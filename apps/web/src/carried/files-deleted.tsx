import type { Api } from '@freesign/client';
import type { LinkAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { ErasureNotice } from '../components/erasure-notice.tsx';
import { BundleButton } from './bundle-button.tsx';
import { SendersWords, Signers } from './parties.tsx';
import { dayOf, type Who } from './standing.ts';

interface Props {
  api: Api;
  token: string;
  request: LinkAnswer;
  who: Who | undefined;
}

/** The file is gone from the server. The record of who signed, and its proof, are not. */
export function FilesDeleted({ api, token, request, who }: Props): ReactNode {
  const { title, files_deleted_at: deletedAt, verification_url: url, status } = request;
  return (
    <div className="narrow stack">
      <h1>
        <bdi>{request.sender.erased_at ? 'A request to sign' : title}</bdi>
      </h1>
      <SendersWords request={request} />
      <p className="notice warn" role="status" data-testid="files-deleted">
        This request is {status}, and its file was deleted from the server
        {deletedAt && ` on ${dayOf(deletedAt)}`}. Ask the sender or a signer for their copy.{' '}
        {url && <a href={url}>Check a copy.</a>}
      </p>
      <ErasureNotice request={request} />
      <Signers request={request} who={who} />
      {status === 'completed' && !request.proof_erased_at && (
        <BundleButton {...{ api, token, request, who }} stem="request" />
      )}
    </div>
  );
}
