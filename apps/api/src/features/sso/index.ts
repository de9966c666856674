export { IdentityProvider } from './identity-provider.ts';
export { SsoModule } from './sso.module.ts';
export { probeLoginProvider } from './probe-provider.ts';
