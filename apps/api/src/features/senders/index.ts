export { AllowedSenders } from './allowed-senders.ts';
export { isApiKey } from './api-keys.ts';
export { SenderLogins } from './sender-logins.ts';
export { SenderLogouts } from './sender-logouts.ts';
export { CurrentSender, NeedsSender } from './sender.guard.ts';
export { SendersModule } from './senders.module.ts';
export { Senders, type Sender } from './senders.ts';
export { apiKeysKind, keyUsesKind, loginKind, logoutsKind } from './senders.kinds.ts';
