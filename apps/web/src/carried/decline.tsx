import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { DeclineForm } from '../invited/decline-form.tsx';
import { forgetDraft } from '../signing/saved-drafts.ts';
import { draftIdOfTurn, forgetTurn } from './saved-turns.ts';
import { useParty, type Visit } from './use-party.tsx';

/** Declining ends the request for everyone, so it takes a code as signing does. */
export function Decline({
  onDeclined,
  ...visit
}: Visit & { who: number; onDeclined: () => Promise<void> }): ReactNode {
  const t = useTranslations('invited.decline');
  const { prove, dialog } = useParty(visit);
  const decline = async (reason: string): Promise<void> => {
    const party = await prove(t('confirm'));
    if (!party) return;
    await party.decline(reason);
    await forgetDraft(draftIdOfTurn(visit.request.request_id, visit.who));
    await forgetTurn(visit.request.request_id, visit.who);
    await onDeclined();
  };
  return (
    <>
      <DeclineForm onDecline={decline} hint={t('readByAll')} />
      {dialog}
    </>
  );
}
