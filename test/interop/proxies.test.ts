import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { Agent } from 'undici';
import { probePublicAddress } from '../../apps/api/src/features/operations/public-address-probe.ts';
import { freePort } from '../../apps/api/src/platform/database/processes.ts';
import { Secrets } from '../../apps/api/src/platform/keys/secrets.ts';
import { Settings } from '../../apps/api/src/platform/settings/settings.ts';
import { saved } from '../support/files.ts';
import { opensslVerifies } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { startCaddy, startNginx } from '../support/proxies.ts';
import { deviceOf, provedTurn, sendCarried } from '../support/sending.ts';
import { eventually, freesign, useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const SIGNER = '127.0.0.7';
const MADE_UP = '203.0.113.9';
const FORGED = {
  ...Object.fromEntries(
    ['x-forwarded-for', 'x-real-ip', 'true-client-ip', 'cf-connecting-ip'].map((name) => [
      name,
      MADE_UP,
    ]),
  ),
  'cf-ipcountry': 'AQ',
  'cf-ray': '1-AMS',
};

const port = await freePort(0);
const PUBLIC_URL = `https://localhost:${port}`;
const server = useServer({ PUBLIC_URL, TRUST_PROXY: '127.0.0.1' });
const upstream = () => `127.0.0.1:${new URL(server.url).port}`;

const plainFetch = fetch;
let proxy, dispatcher;
afterEach(async () => {
  globalThis.fetch = plainFetch;
  await dispatcher?.destroy();
  await proxy?.stop();
  [proxy, dispatcher] = [];
});

/** From now on, calls of the public address come from a signer's machine. */
function visit({ headers, from = SIGNER, ca = proxy.ca } = {}) {
  void dispatcher?.destroy();
  dispatcher = new Agent({ connect: { ca }, localAddress: from });
  globalThis.fetch = (url, request = {}) => {
    if (!String(url).startsWith(PUBLIC_URL)) return plainFetch(url, request);
    const sent = { ...Object.fromEntries(new Headers(request.headers)), ...headers };
    return plainFetch(url, { ...request, headers: sent, dispatcher });
  };
}

function probe(settings = {}, secret = undefined) {
  const keys = JSON.parse(readFileSync(join(server.settings.DATA_DIR, 'keys.json'), 'utf8'));
  const secrets = new Secrets(secret ?? keys.secret);
  return probePublicAddress(new Settings({ ...server.settings, ...settings }), secrets);
}

const finding = (state, setting, says, remedy = /./) => ({
  service: 'Public address',
  state,
  setting,
  says: expect.stringMatching(says),
  remedy: expect.stringMatching(remedy),
});

async function expectNoMetrics() {
  for (const path of [
    '/metrics',
    '/metrics/',
    '/METRICS',
    '/Metrics/',
    '/metrics?a',
    '/%6detrics',
  ]) {
    const answer = await fetch(PUBLIC_URL + path);
    const shown = (await answer.text()).includes('freesign_mail_backlog');
    expect([path, answer.status, shown]).toEqual([path, 404, false]);
  }
}

describe.each([
  ['nginx', startNginx],
  ['Caddy', startCaddy],
])('%s with our configuration', (_, start) => {
  async function open(to = upstream()) {
    proxy = await start({ port, upstream: to });
    visit();
    await eventually(() => fetch(`${PUBLIC_URL}/healthz`).catch(() => undefined));
  }

  it('carries a signature and a request, seals the true address, and logs no token', async () => {
    await open();
    expect(await probe()).toMatchObject([{ state: 'ok', says: expect.stringContaining(SIGNER) }]);
    await expectNoMetrics();
    const plain = await fetch(`http://localhost:${proxy.plainPort}/verify`, { redirect: 'manual' });
    expect(plain.headers.get('location')).toMatch(/^https:\/\/localhost(:\d+)?\/verify$/);

    visit({ headers: FORGED });
    const site = { ...server, url: PUBLIC_URL };
    const { pdf, signed } = await signBytes(site, simplePdf());
    expect(await opensslVerifies(pdf, server.caFile)).toBe('CMS Verification successful');
    expect(signed.evidence.request_fingerprint).toMatchObject({
      ip: SIGNER,
      x_forwarded_for: [SIGNER],
      cf: null,
    });
    expect(JSON.stringify(signed.evidence)).not.toContain(MADE_UP);

    const overOnePiece = simplePdf({ content: `%${'x'.repeat(1_200_000)}` });
    const sent = await sendCarried(site, 1, { pdf: overOnePiece });
    await (await provedTurn(site, sent, 1)).finish();
    const device = deviceOf(site, sent);
    expect((await device.fetch()).request.status).toBe('completed');
    expect((await device.bytes()).subarray(0, overOnePiece.length).equals(overOnePiece)).toBe(true);
    const page = await fetch(`${PUBLIC_URL}/d/${sent.token}`);
    expect([page.status, page.headers.has('strict-transport-security')]).toEqual([200, true]);
    await page.arrayBuffer();

    await dispatcher.destroy();
    const log = await proxy.stop();
    expect(log).not.toBe('');
    for (const secret of [sent.token, sent.login.token, '/api/']) expect(log).not.toContain(secret);
  });

  it('logs no token while the server is away, and the probe names that', async () => {
    await open(`127.0.0.1:${await freePort(0)}`);
    const headers = { referer: `${PUBLIC_URL}/d/the-token`, authorization: 'Bearer the-token' };
    await (await fetch(`${PUBLIC_URL}/d/the-token`, { headers })).text();
    await plainFetch(`http://localhost:${proxy.plainPort}/d/the-token`, { redirect: 'manual' });
    expect(await probe()).toEqual([finding('fail', 'PUBLIC_URL', /502.*no server is ready/)]);
    await dispatcher.destroy();
    const log = await proxy.stop();
    expect(log).toMatch(/\b502\b/);
    expect(log).not.toContain('the-token');
  });
});

describe("the probe, on an operator's mistakes", () => {
  const location = (rules) => (text) =>
    text.replace(/location \/ \{[^}]*\}/, `location / {${rules}}`);
  const bare = 'proxy_pass http://127.0.0.1:8787;';
  const passesPlace = finding('warn', 'TRUST_PROXY', /CF-IPCountry/);

  async function open(edit) {
    proxy = await startNginx({ port, upstream: upstream(), edit });
    visit();
  }

  it('catches a bare proxy_pass, through which there are no metrics either', async () => {
    await open(location(bare));
    expect(await probe()).toEqual([
      finding('fail', 'TRUST_PROXY', /can choose the address/, /X-Forwarded-For \$remote_addr/),
      passesPlace,
    ]);
    await expectNoMetrics();
    const NODE_EXTRA_CA_CERTS = saved(proxy.ca, 'proxy.pem');
    const doctor = await freesign(['doctor'], { ...server.settings, NODE_EXTRA_CA_CERTS });
    expect(doctor).toMatchObject({ status: 1, stdout: expect.stringContaining('$remote_addr') });
  });

  it('catches metrics that a proxy without any trace shows', async () => {
    await open(location(`${bare} proxy_http_version 1.1;`));
    expect(await probe()).toContainEqual(finding('fail', 'PUBLIC_URL', /Anyone can read/));
  });

  it("catches a proxy that is not in TRUST_PROXY, as the server's log does once", async () => {
    await open((text) => text.replace('proxy_pass', 'proxy_bind 127.0.0.9; proxy_pass'));
    const expected = [finding('fail', 'TRUST_PROXY', /not trusted/, /Add 127\.0\.0\.9 to/)];
    expect([await probe(), await probe()]).toEqual([expected, expected]);
    await eventually(() => server.run.stderr.includes('Add 127.0.0.9'));
    expect(server.run.stderr.match(/not trusted/g)).toHaveLength(1);
  });

  it('only warns of a proxy that appends, unless strangers are trusted', async () => {
    await open((text) => text.replace('For $remote_addr', () => 'For $proxy_add_x_forwarded_for'));
    const appends = [finding('warn', 'TRUST_PROXY', /adds to a signer's own/)];
    expect(await probe()).toEqual(appends);
    visit({ from: '127.0.0.1' });
    expect(await probe()).toEqual(appends);
    expect(await probe({ TRUST_PROXY: '0.0.0.0/1,128.0.0.0/1' })).toEqual([
      finding('fail', 'TRUST_PROXY', /Strangers are trusted/),
    ]);
  });

  it('catches a body limit below a piece', async () => {
    await open((text) => text.replace('body_size 2m', 'body_size 1000k'));
    expect(await probe()).toEqual([finding('fail', 'PUBLIC_URL', /HTTP 413/, /max_body_size/)]);
  });

  it.each([
    ['return 200 "Welcome";', /Another server is at that address/],
    ['return 301 /elsewhere;', /a redirect/],
  ])('catches the answer of %s', async (rule, says) => {
    await open(location(rule));
    expect(await probe()).toEqual([finding('fail', 'PUBLIC_URL', says)]);
  });

  it('catches another deployment, a refused certificate, and a closed port', async () => {
    await open();
    expect(await probe({}, '00')).toEqual([finding('fail', 'PUBLIC_URL', /Another FreeSign/)]);
    visit({ ca: readFileSync(server.caFile) });
    expect(await probe()).toEqual([finding('fail', 'PUBLIC_URL', /certificate .* is refused/)]);
    await proxy.stop();
    expect(await probe()).toEqual([finding('fail', 'PUBLIC_URL', /cannot be reached.*REFUSED/)]);
  });

  it('catches a port without TLS, and a server that runs with another address', async () => {
    expect(await probe({ PUBLIC_URL: `https://${upstream()}` })).toEqual([
      finding('fail', 'PUBLIC_URL', /no TLS connection/),
    ]);
    expect(await probe({ PUBLIC_URL: server.url })).toEqual([
      finding('fail', 'PUBLIC_URL', /started with another/),
    ]);
  });

  it('calls nobody without PUBLIC_URL', async () => {
    globalThis.fetch = () => Promise.reject(new Error('It called.'));
    expect(await probe({ PUBLIC_URL: undefined })).toMatchObject([{ state: 'ok' }]);
  });
});

it.each([
  [{}, 200],
  [{ host: 'app:8787' }, 200],
  [{ host: 'localhost' }, 404],
  [{ forwarded: 'for=unknown' }, 404],
  [{ via: '1.1 proxy' }, 404],
  [{ 'x-forwarded-proto': 'https' }, 404],
  [{ 'x-real-ip': MADE_UP }, 404],
])('answers /metrics/ with the headers %j by %i', async (headers, status) => {
  const answer = await new Promise((got) => get(`${server.url}/metrics/`, { headers }, got));
  expect(answer.resume().statusCode).toBe(status);
});
