export { PasskeysModule } from './passkeys.module.ts';
export { Passkeys } from './passkeys.ts';
