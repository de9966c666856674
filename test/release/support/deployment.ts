// What the script that makes a deployment and the test that opens it both need.
import { createPrivateKey, createPublicKey, sign } from 'node:crypto';
import { join } from 'node:path';
import { Authenticator } from '../../support/authenticator.ts';
import { newFolder } from '../../support/files.ts';
import { newKeyPair } from '../../support/keys.ts';
import { canonical, Envelope } from '../../support/protocol.ts';
import { COMMAND, eventually, launch } from '../../support/server.ts';
import { clockAt } from '../../support/shifted-clock.js';
import { startCalendar } from '../../support/stand-ins.ts';

/** Receipts, links and passkeys name this address. Servers listen elsewhere, and nothing calls it. */
export const PUBLIC_URL = 'http://localhost:8787';

/** A pending proof names its calendar, so the stand-in needs the same port every time. */
export const startSameCalendar = () =>
  eventually(
    () =>
      startCalendar(28787).catch((error) => {
        if (error.code !== 'EADDRINUSE') throw error;
      }),
    90,
  );

export const calendarSettings = ({ url }) => ({
  OTS_CALENDARS: url,
  BITCOIN_HEADERS_URL: url,
  OTS_INTERVAL_SECONDS: '1',
});

/** Runs a command that must succeed, and returns what it printed. */
export async function mustRun(parameters, settings, command = COMMAND) {
  const { status, stdout, stderr } = await launch(parameters, settings, command).ended;
  if (status !== 0) throw new Error(`freesign ${parameters.join(' ')}: ${stdout}${stderr}`);
  return stdout;
}

/** Runs `freesign sign` on the server's clock, and returns the paths of the file and its bundle. */
export async function signFile(server, path, email, flags, command = COMMAND) {
  const out = join(newFolder(), 'signed.pdf');
  const parameters = ['sign', path, '--accept-consent', '--server', server.url, '--out', out];
  const run = launch([...parameters, ...flags], server.settings, command);
  await eventually(() => run.stderr.includes('Enter the code') || run.child.exitCode !== null, 90);
  if (run.child.exitCode === null) run.child.stdin.end(`${await server.codeFor(email)}\n`);
  const { status, stdout, stderr } = await run.ended;
  if (status !== 0) throw new Error(stderr);
  return { pdf: out, bundle: /^Proof bundle: (.*)/m.exec(stdout)?.[1] };
}

/** Sentences may be reworded. What they say is also in the members beside them. */
const PROSE = ['detail', 'headline', 'description'];

/** What `freesign verify` finds at that time. `pathOf` finds each file among the parameters. */
export async function verdictOf(parameters, time, pathOf, command = COMMAND) {
  const located = parameters.map((each) => (each.startsWith('--') ? each : pathOf(each)));
  const { status, stdout } = await launch(['verify', '--json', ...located], clockAt(time), command)
    .ended;
  return {
    status,
    report: JSON.parse(stdout, (key, value) => (PROSE.includes(key) ? undefined : value)),
  };
}

const pemOf = (key) => key.export({ type: 'pkcs8', format: 'pem' });

function keyFrom(pem) {
  const key = createPrivateKey(pem);
  const signJson = (value) =>
    sign('sha256', Buffer.from(canonical(value)), { key, dsaEncoding: 'ieee-p1363' }).toString(
      'base64url',
    );
  return { pem, jwk: createPublicKey(key).export({ format: 'jwk' }), signJson };
}

/** For an `Envelope` that can be saved. */
export const savableKeys = () => ({
  session: keyFrom(pemOf(newKeyPair().privateKey)),
  key: keyFrom(pemOf(newKeyPair().privateKey)),
});

export const saveEnvelope = ({ server, session, key, ...rest }) => ({
  ...rest,
  session: session.pem,
  key: key.pem,
});

export const loadEnvelope = (server, saved) =>
  new Envelope(server, {
    ...structuredClone(saved),
    session: keyFrom(saved.session),
    key: keyFrom(saved.key),
  });

export const savePasskey = ({ id, counter, keys }) => ({
  id: id.toString('hex'),
  counter,
  key: pemOf(keys.privateKey),
});

export const loadPasskey = (server, { id, counter, key }) =>
  Object.assign(new Authenticator(server), {
    id: Buffer.from(id, 'hex'),
    counter,
    keys: { privateKey: createPrivateKey(key) },
  });
