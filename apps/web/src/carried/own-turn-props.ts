import type { Api, SenderCode } from '@freesign/client';
import type { ReactNode } from 'react';

/** For `OwnTurn`, the screen of a sender who also signs. It leaves the address bar alone. */
export interface OwnTurnProps {
  api: Api;
  /** The two halves of the request's link. */
  token: string;
  identity: string;
  position: number;
  /** Without it, or where it is too old to move, a code is mailed as for any signer. */
  senderCode?: SenderCode;
  /** Called once the turn counts, and where the sender chooses to sign later. */
  onDone: (outcome: 'signed' | 'later') => void;
  /** Shown above the signer's form. */
  children?: ReactNode;
}
