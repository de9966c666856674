import { Questions } from '../terminal.ts';
import { acceptInvitation } from './invitation.ts';
import type { SignOptions } from './options.ts';
import { sign } from './sign.ts';

/** An entry of its own, since an invitation brings the whole verifier with it. */
export function signInvited(path: string, options: SignOptions): Promise<void> {
  return sign(path, options, new Questions(), acceptInvitation);
}
