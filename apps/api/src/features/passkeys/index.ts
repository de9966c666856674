export { PasskeysModule } from './passkeys.module.ts';
export { Passkeys } from './passkeys.ts';
export { passkeysKind } from './passkeys.kind.ts';
