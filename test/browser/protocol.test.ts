import { bytesSource, verifyPdf } from '@freesign/verifier';
import { connectAgent } from '../support/agent.ts';
import {
  askForCode,
  choose,
  downloaded,
  enterCode,
  problemOn,
  signInPage,
  useBrowser,
  withAuthenticator,
} from '../support/browser.ts';
import { saved } from '../support/files.ts';
import { formPdf, simplePdf } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { newAddress, startServer, useServer } from '../support/server.ts';
import { startCalendar, startService } from '../support/stand-ins.ts';

const server = useServer(async () => ({ OTS_CALENDARS: (await startCalendar()).url }));
const open = useBrowser(server);

it("lets an agent start a ceremony that one browser signs, by the agent guide's own steps", async () => {
  const agent = await connectAgent(server);
  const { envelope_id, signing_url } = await agent.use('create_signing_envelope', {
    document_sha256: sha256(simplePdf()),
  });
  const [page, email] = [await open(null), newAddress()];
  await page.goto(signing_url);
  await choose(page, formPdf());
  expect(await problemOn(page)).toContain('not the file that this link is for');
  expect(await problemOn(await open(signing_url))).toContain(
    'This signing link belongs to another browser session',
  );

  await page.goto(signing_url);
  await page.setInputFiles('[data-testid="pdf-file-input"]', saved(simplePdf()));
  await page.fill('[data-testid="email-input"]', email);
  await page.fill('[data-testid="signer-name-input"]', 'Test Signer');
  await page.check('[data-testid="consent-checkbox"]');
  await page.click('[data-testid="sign-button"]');
  await page.waitForSelector('[data-testid="otp-modal"]');
  await page.fill('[data-testid="otp-code-input"]', await server.codeFor(email));
  await page.click('[data-testid="otp-confirm-button"]');
  await page.waitForSelector('[data-testid="receipt-panel"]');
  await page.getByTestId('technical-details').click();
  const [pdf, proof] = [
    await downloaded(page),
    await downloaded(page, 'download-ots-proof-button'),
  ];

  const { envelope, ots_anchors } = await agent.use('get_receipt', { envelope_id });
  expect(envelope).toMatchObject({ status: 'finalized', final_pdf_sha256: sha256(pdf) });
  expect(proof.toString('hex')).toContain(ots_anchors[0].anchored_hash);
});

async function signAndEnrol(page, email) {
  await choose(page, simplePdf());
  await signInPage(page, server, { email });
  await page.getByTestId('enrol-passkey-button').click();
  await page.getByText('Next time you can sign with your passkey').waitFor();
}

async function submit(page, email) {
  await page.goto('/');
  await choose(page, formPdf());
  await page.getByTestId('email-input').fill(email);
  await page.getByTestId('signer-name-input').fill('Test Signer');
  await page.getByTestId('consent-checkbox').check();
  await page.getByTestId('sign-button').click();
}

it('offers a passkey, falls back to a code on another device, and then signs on either without one', async () => {
  const [first, second, email] = [
    await withAuthenticator(await open()),
    await withAuthenticator(await open()),
    newAddress(),
  ];
  await signAndEnrol(first, email);
  await signAndEnrol(second, email);
  for (const page of [first, second]) {
    await submit(page, email);
    const { verdict, signatures } = await verifyPdf(bytesSource(await downloaded(page)));
    expect([verdict, signatures[0].checks.evidence]).toEqual([
      'valid',
      {
        state: 'ok',
        detail: expect.stringContaining('with a passkey'),
        finding: expect.objectContaining({ code: 'agreed_with_passkey' }),
      },
    ]);
  }
  expect(server.mails().filter(({ to }) => to === email)).toHaveLength(2);

  await first.route(
    '**/sign',
    (route) =>
      route.fulfill({ status: 401, json: { error: 'webauthn_assertion_failed', message: '' } }),
    { times: 1 },
  );
  await submit(first, email);
  await first.getByText('Your passkey was not accepted').waitFor();
  await signInPage(first, server, { email });
});

it('passes Turnstile before each code, offers the platform seal, and explains a proof that is deferred', async () => {
  const tokens = [];
  const cloudflare = await startService((_, body) => ({
    success: tokens.push(JSON.parse(body).response) > 0,
  }));
  const guarded = await startServer({
    TURNSTILE_SITE_KEY: 'site',
    TURNSTILE_SECRET_KEY: 'secret',
    TURNSTILE_VERIFY_URL: cloudflare.url,
  });
  const page = await open(guarded.url);
  const script =
    'let n = 0; globalThis.turnstile = { render: (_, { sitekey, callback }) => (callback(sitekey + ++n), "id"), remove() {} }';
  await page.route('https://challenges.cloudflare.com/**', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: script }),
  );
  await choose(page, simplePdf());
  await page.getByText('More options').click();
  await page.getByTestId('platform-seal-checkbox').check();
  const email = await askForCode(page);
  await guarded.codeFor(email);
  await page.getByTestId('otp-resend-button').click();
  await page.getByText('a new six-digit code').waitFor();
  await enterCode(page, await guarded.codeFor(email));
  expect((await verifyPdf(bytesSource(await downloaded(page)))).signatures).toMatchObject([
    { sealed_for: 'Test Signer' },
  ]);
  expect(tokens).toEqual(['site1', 'site2']);
  await page.getByTestId('technical-details').click();
  await page.getByTestId('download-ots-proof-button').click();
  await page.getByText('There is no OpenTimestamps proof yet').waitFor();
});
