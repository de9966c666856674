import type { Api } from '@freesign/client';
import type { DeviceKey } from '@freesign/crypto';
import type { ReactNode } from 'react';

/** A sender's login whose code may move to their own turn. */
export interface SenderCode {
  senderToken: string;
  /** The key whose public half went to `/api/senders/otp/verify`. */
  sessionKey: DeviceKey;
}

/** For `OwnTurn`: the signing screen of a sender who also signs. It leaves the address bar alone. */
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
  /** Shown above the document. */
  children?: ReactNode;
}
