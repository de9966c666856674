import type { ReactNode } from 'react';
import { useAnswer } from '../components/use-answer.ts';
import { DISCARD_QUESTION } from '../signing/saved-drafts.ts';
import { forgetRequest, unsentRequests, type SavedRequest } from './saved-requests.ts';

/** Requests that were begun in this browser and not sent. */
export function UnsentDrafts({ onOpen }: { onOpen: (saved: SavedRequest) => void }): ReactNode {
  const { value: drafts = [], reload } = useAnswer(unsentRequests);
  const discard = ({ id }: SavedRequest): void => {
    if (confirm(DISCARD_QUESTION)) void forgetRequest(id).then(reload);
  };
  return drafts.map((saved) => (
    <div key={saved.id} className="notice row apart" data-testid="unsent-draft">
      <span className="file-name-in-text">
        <bdi>{saved.fileName}</bdi> is not sent yet. It is kept on this device.
      </span>
      <span className="row">
        <button type="button" onClick={() => onOpen(saved)}>
          Continue
        </button>
        <button type="button" className="quiet" onClick={() => discard(saved)}>
          Discard
        </button>
      </span>
    </div>
  ));
}
