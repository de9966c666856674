import type { ReactNode } from 'react';
import { DeclineForm } from '../invited/decline-form.tsx';
import { forgetDraft } from '../signing/saved-drafts.ts';
import { draftIdOfTurn, forgetTurn } from './saved-turns.ts';
import { useParty, type Visit } from './use-party.tsx';

const HINT =
  'Everyone in the request can read it, and so can this service. ' +
  'You confirm with a code, and the request then ends for everyone.';

/** Declining ends the request for everyone, so it takes a code as signing does. */
export function Decline({
  onDeclined,
  ...visit
}: Visit & { who: number; onDeclined: () => Promise<void> }): ReactNode {
  const { prove, dialog } = useParty(visit);
  const decline = async (reason: string): Promise<void> => {
    const party = await prove('Confirm and decline');
    if (!party) return;
    await party.decline(reason);
    await forgetDraft(draftIdOfTurn(visit.request.request_id, visit.who));
    await forgetTurn(visit.request.request_id, visit.who);
    await onDeclined();
  };
  return (
    <>
      <DeclineForm onDecline={decline} hint={HINT} />
      {dialog}
    </>
  );
}
