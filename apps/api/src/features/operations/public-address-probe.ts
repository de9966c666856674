import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { PIECE_BYTES } from '../../platform/files/pieces.ts';
import type { Secrets } from '../../platform/keys/secrets.ts';
import { isLoopback, type Settings } from '../../platform/settings/settings.ts';
import { connectionAnswer, deploymentIdOf, type ConnectionAnswer } from './connection.ts';
import { EXAMPLES, MADE_UP_HEADERS, proxyFaults, type Fault } from './proxy-findings.ts';

const SECONDS = 15;
const MAX_ANSWER_BYTES = 64 * 1024;

interface Answer {
  status: number;
  /** Whether FreeSign answered, and not the proxy. */
  isOurs: boolean;
  text: string;
}

/**
 * Calls the running server at PUBLIC_URL, as a signer would. It stores nothing. Without `secrets`
 * it cannot tell this deployment from another FreeSign that has the same PUBLIC_URL.
 */
export async function probePublicAddress(
  settings: Settings,
  secrets?: Secrets,
): Promise<ServiceFinding[]> {
  const findings = await examine(settings, secrets).catch((error: unknown) => [
    unreachable(settings.publicUrl, error),
  ]);
  return findings.map((finding) => ({ service: 'Public address', ...finding }));
}

async function examine(settings: Settings, secrets: Secrets | undefined): Promise<Fault[]> {
  const { publicUrl, read } = settings;
  if (!read.text('PUBLIC_URL')) {
    return [{ state: 'ok', says: 'None is set, so links in mails work only on this machine.' }];
  }
  const answer = await ask(`${publicUrl}/api/connection`, { headers: MADE_UP_HEADERS });
  const seen = connectionIn(answer);
  if (!seen) return [wrongAnswer(publicUrl, answer)];
  const stranger = strangerFault(seen, publicUrl, secrets);
  if (stranger) return [stranger];

  const { protocol, hostname } = new URL(publicUrl);
  const isPlain = protocol === 'http:';
  if (isPlain && !isLoopback(hostname)) {
    const says = `${publicUrl} has no TLS, and browsers sign only over HTTPS or on localhost.`;
    return [failure(says, `Put a proxy with TLS in front, ${EXAMPLES}, and use https://.`)];
  }
  if (isPlain && !(await isProxied(publicUrl))) {
    return [{ state: 'ok', says: `${publicUrl} answers with no proxy, on this machine only.` }];
  }
  const others = await Promise.all([pieceFault(settings), metricsFault(publicUrl)]);
  const faults = [...proxyFaults(seen, settings), ...others.flatMap((fault) => fault ?? [])];
  if (faults.length > 0) return faults;
  const says =
    `${publicUrl} reaches the server, which sees this machine as ${seen.ip}. The proxy drops ` +
    'made-up addresses, takes large bodies, and shows no metrics.';
  return [{ state: 'ok', says }];
}

function failure(says: string, remedy: string): Fault {
  return { state: 'fail', says, setting: 'PUBLIC_URL', remedy };
}

async function ask(url: string, request: RequestInit = {}): Promise<Answer> {
  const signal = AbortSignal.timeout(SECONDS * 1000);
  const response = await fetch(url, { ...request, redirect: 'manual', signal });
  let text = '';
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    text += Buffer.from(chunk).toString();
    if (text.length > MAX_ANSWER_BYTES) break;
  }
  const isOurs = response.headers.has('x-request-id') && text.startsWith('{"error":');
  return { status: response.status, isOurs, text };
}

function connectionIn({ text }: Answer): ConnectionAnswer | undefined {
  try {
    return connectionAnswer.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Asks again, since the made-up headers are themselves the trace of a proxy. */
async function isProxied(publicUrl: string): Promise<boolean> {
  return connectionIn(await ask(`${publicUrl}/api/connection`))?.forwarded ?? true;
}

function unreachable(publicUrl: string, error: unknown): Fault {
  // fetch() says only that it failed. Where it tried several addresses, its cause has no message.
  const { code = '', message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
  const reason = (message || code).replace(/\.$/, '');
  if (/CERT|SIGNATURE/.test(code)) {
    return failure(
      `The certificate of ${publicUrl} is refused: ${reason}.`,
      'Give the proxy a current certificate for that name, with its whole chain. ' +
        'For a CA of your own, name its certificate in NODE_EXTRA_CA_CERTS.',
    );
  }
  if (/SSL|TLS/.test(code)) {
    return failure(
      `${publicUrl} makes no TLS connection (${code}).`,
      'Check that the proxy listens on that port with TLS, and has a certificate for that name.',
    );
  }
  return failure(
    `${publicUrl} cannot be reached from this machine: ${reason}.`,
    "Start the server and its proxy, and check the name's DNS record and the firewall.",
  );
}

function wrongAnswer(publicUrl: string, { status, isOurs }: Answer): Fault {
  const answers = `${publicUrl} answers with HTTP ${status}`;
  if (status >= 300 && status < 400) {
    return failure(
      `${answers}, a redirect. Passkeys and signed files are bound to the exact address.`,
      'Set the address at which people end up, or take the redirect out of the proxy.',
    );
  }
  if (isOurs && (status === 429 || status >= 500)) {
    return failure(
      `${answers}: the server is there, but is busy or cannot reach its database.`,
      "Read the server's log, and try again in a minute.",
    );
  }
  if (status >= 502 && status <= 504) {
    return failure(
      `${answers}: the proxy is there, but no server is ready behind it.`,
      'Start the server, and check that the proxy passes requests to its HOST and PORT.',
    );
  }
  return failure(
    `${answers}, but not as this version of FreeSign does. Another server is at that address.`,
    "Check the name's DNS record, and that the proxy passes every path to this server's HOST " +
      'and PORT, with no login of its own. After an upgrade, restart the server.',
  );
}

function strangerFault(
  seen: ConnectionAnswer,
  publicUrl: string,
  secrets: Secrets | undefined,
): Fault | undefined {
  if (secrets && seen.deployment !== deploymentIdOf(secrets)) {
    return failure(
      `Another FreeSign answers at ${publicUrl}: its keys are not those in DATA_DIR.`,
      "Check the name's DNS record, and the port to which the proxy passes requests.",
    );
  }
  if (seen.public_url === publicUrl) return undefined;
  return failure(
    `The server at ${publicUrl} was started with another PUBLIC_URL.`,
    'Restart it with these settings.',
  );
}

/** The piece belongs to no upload, so the server reads it and refuses it. */
async function pieceFault({ publicUrl, read }: Settings): Promise<Fault | undefined> {
  const answer = await ask(`${publicUrl}/api/uploads/none/pieces/0`, {
    method: 'PUT',
    headers: { 'content-type': 'application/octet-stream' },
    body: new Uint8Array(PIECE_BYTES),
  }).catch(() => undefined);
  if (answer?.isOurs) return undefined;
  const outcome = answer ? `answers with HTTP ${answer.status}` : 'breaks off';
  const isCarrying = read.text('FILES_URL') !== 'none';
  const loss = isCarrying ? 'nobody can send a larger file' : 'a large request may be refused';
  return {
    ...failure(
      `The proxy ${outcome} for a PUT of 1 MiB, the size of a file's piece. So ${loss}.`,
      'Let PUT through, with bodies of that size. In nginx: client_max_body_size 2m;',
    ),
    state: isCarrying ? 'fail' : 'warn',
  };
}

async function metricsFault(publicUrl: string): Promise<Fault | undefined> {
  for (const path of ['/metrics', '/metrics/']) {
    const { text } = await ask(publicUrl + path);
    if (!text.includes('# HELP freesign_')) continue;
    return failure(
      `Anyone can read ${publicUrl}${path}: the proxy leaves no trace on a request.`,
      `Have the proxy set X-Forwarded-For, ${EXAMPLES}.`,
    );
  }
  return undefined;
}
