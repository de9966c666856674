import { AddSignerHandler, EnrolPasskeyHandler, Enrolments } from './passkey-commands.ts';
import { PasskeysController } from './passkeys.controller.ts';
import { Passkeys } from './passkeys.ts';

export const passkeys = {
  controllers: [PasskeysController],
  providers: [Passkeys, Enrolments, AddSignerHandler, EnrolPasskeyHandler],
};
