import { PartySession, type Api } from '@freesign/client';
import type { ConsentAnswer, LinkAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { CodeDialog } from '../components/code-dialog.tsx';
import { loadTurn } from './saved-turns.ts';
import { recipientAt, type Who } from './standing.ts';

/** A request, and who says that they are at this device. */
export interface Visit {
  api: Api;
  token: string;
  request: LinkAnswer;
  who: Who | undefined;
}

/** The session in which this signer signed on this device. It needs no further code. */
export async function signedSession({
  api,
  request,
  who,
}: Visit): Promise<PartySession | undefined> {
  const me = recipientAt(request, who);
  if (me?.state !== 'signed') return undefined;
  const { session } = (await loadTurn(request.request_id, me.position)) ?? {};
  return session && new PartySession(api, session);
}

interface Party {
  /** Resolves once the address is proved, or with nothing where the signer goes back. */
  prove: (confirmLabel: string) => Promise<PartySession | undefined>;
  dialog: ReactNode;
}

/** The link alone lets one only read. Anything else takes a code, unless one signed here. */
export function useParty(visit: Visit): Party {
  const { api, token, request, who } = visit;
  const [dialog, setDialog] = useState<ReactNode>();
  const [proved, setProved] = useState<PartySession>();

  async function prove(confirmLabel: string): Promise<PartySession | undefined> {
    const me = recipientAt(request, who);
    const known = proved ?? (await signedSession(visit));
    if (known || !me) return known;
    const { mail_delivery } = await api.call<ConsentAnswer>('GET', '/api/consent');
    const party = await PartySession.begin(api, token, request, me.position);
    await party.sendCode(me.email);
    const isProved = await new Promise<boolean>((resolve) =>
      setDialog(
        <CodeDialog
          email={me.email}
          isMailPrinted={mail_delivery === 'terminal'}
          confirmLabel={confirmLabel}
          submitsItself
          onConfirm={(code) => party.confirmCode(code).then(() => resolve(true))}
          onResend={() => party.sendCode(me.email)}
          onClose={() => resolve(false)}
        />,
      ),
    );
    setDialog(undefined);
    if (!isProved) return undefined;
    setProved(party);
    return party;
  }
  return { prove, dialog };
}
