import type { Api } from '@freesign/client';
import type { ConsentAnswer } from '@freesign/evidence';
import type { Login } from '../device/saved-login.ts';

/** What every screen of the sender needs. */
export interface Sender {
  api: Api;
  /** What this deployment offers and asks for. */
  consent: ConsentAnswer;
  login: Login | undefined;
  onLogin: (login: Login, remember: boolean) => void;
  /** Forgets the login on this device. */
  onLogout: () => void;
}

export type LoggedIn = Sender & { login: Login };
