import { isPlainLine } from '@freesign/domain';
import { wrongSetting, type SettingsReader } from '../../platform/settings/reader.ts';
import { isLoopback } from '../../platform/settings/settings.ts';

const MAX_NAME_LENGTH = 40;
const DETAILS = ['OIDC_CLIENT_ID', 'OIDC_CLIENT_SECRET', 'OIDC_CLIENT_AUTH', 'OIDC_NAME'];

export interface SsoSettings {
  issuer: URL;
  clientId: string;
  /** A public client has none, and relies on PKCE. */
  clientSecret: string | undefined;
  /** Where the secret goes: into the body, into a header, or where the provider says. */
  clientAuth: 'auto' | 'post' | 'basic';
  /** Follows "Log in with". */
  name: string;
}

function issuerOf(text: string): URL {
  // Providers show the discovery document's address more often than the issuer. Given that, the
  // library would not compare the issuer.
  const issuer = new URL(text.replace(/\/\.well-known\/openid-configuration\/?$/, ''));
  if (issuer.protocol !== 'https:' && !isLoopback(issuer.hostname)) {
    throw wrongSetting('OIDC_ISSUER', 'must start with https://, unless it is on this machine.');
  }
  if (issuer.href !== issuer.origin + issuer.pathname || issuer.href.includes('/.well-known/')) {
    throw wrongSetting(
      'OIDC_ISSUER',
      "must be the provider's issuer alone, like https://login.example.com/realms/staff.",
    );
  }
  return issuer;
}

/** Undefined where no provider is set. */
export function readSsoSettings(read: SettingsReader): SsoSettings | undefined {
  const issuer = read.url('OIDC_ISSUER', ['https', 'http']);
  if (issuer === undefined) {
    const stray = DETAILS.find((name) => read.text(name) !== undefined);
    if (stray) throw wrongSetting('OIDC_ISSUER', `must be set, because ${stray} is.`);
    return undefined;
  }
  const clientId = read.text('OIDC_CLIENT_ID');
  if (!clientId) throw wrongSetting('OIDC_CLIENT_ID', 'must be set, because OIDC_ISSUER is.');
  const name = read.text('OIDC_NAME') ?? 'single sign-on';
  if (!isPlainLine(name, MAX_NAME_LENGTH)) {
    throw wrongSetting('OIDC_NAME', `must be one line of at most ${MAX_NAME_LENGTH} characters.`);
  }
  return {
    issuer: issuerOf(issuer),
    clientId,
    clientSecret: read.text('OIDC_CLIENT_SECRET'),
    clientAuth: read.choice('OIDC_CLIENT_AUTH', ['auto', 'post', 'basic']),
    name,
  };
}
