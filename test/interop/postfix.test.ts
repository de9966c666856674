import { Settings } from '../../apps/api/src/platform/settings/settings.ts';
import { createMailer } from '../../apps/api/src/platform/mail/mailer.ts';
import { probeMail } from '../../apps/api/src/platform/mail/probe-mail.ts';
import { freePort } from '../../apps/api/src/platform/database/processes.ts';
import { openMailer } from '../../apps/cli/src/carried/mail-link.ts';
import { startPostfix, startSink } from '../support/postfix.ts';
import { Envelope, outcome } from '../support/protocol.ts';
import { field, newSender } from '../support/requests.ts';
import { eventually, newAddress, startServer } from '../support/server.ts';

let postfix, server;
const at = (listener, scheme = 'smtp') => `${scheme}://localhost:${postfix.ports[listener]}`;
const firstMail = (address, pattern = /./) =>
  eventually(() => postfix.mailsTo(address).find((mail) => pattern.test(mail)));
const asking = (email) => ({
  recipients: [{ name: 'Ada', email, fields: [field('signature', 0.5)] }],
});
const mailOf = async (sender, { path }) => (await sender.call(path)).body.recipients[0].mail;

beforeAll(async () => {
  postfix = await startPostfix(
    [
      'relay_domains = staff.example',
      'relay_recipient_maps = inline:{ ada@staff.example=OK }',
      'smtpd_sender_restrictions = check_sender_access inline:{ stranger.example=REJECT }',
      'smtpd_recipient_restrictions = check_recipient_access inline:{ grey.example=DEFER }',
      'smtpd_end_of_data_restrictions = check_recipient_access inline:{ {slow.example=sleep 12} }',
    ],
    {
      usual: [],
      wrapped: ['smtpd_tls_wrappermode = yes'],
      closed: ['mynetworks = 192.0.2.1'],
      plain: ['smtpd_tls_security_level = none'],
    },
  );
  const codeFor = async (address) => /Your code is (\d{6})/.exec(await firstMail(address))[1];
  server = { ...(await startServer({ SMTP_URL: at('usual'), RATE_LIMITS: 'on' })), codeFor };
});

it('mails a code through a Postfix whose certificate is self-signed', async () => {
  const envelope = await Envelope.after('otp', server);
  expect(await outcome(envelope.verify())).toBe('200');
  expect(await firstMail(envelope.email)).toMatch(/with ESMTPS id/);
  await expect(openMailer(at('usual'))).resolves.toBeInstanceOf(Function);
});

it('sends one copy where the server takes 12 seconds to accept a mail', async () => {
  const sender = await newSender(server);
  const request = await sender.ask(1, asking('invited@slow.example'));
  const envelope = await Envelope.after('otp', server, { email: 'signer@slow.example' });
  expect(await outcome(envelope.verify())).toBe('200');
  await eventually(async () => (await mailOf(sender, request)) !== 'queued');
  await firstMail('invited@slow.example');
  expect(postfix.mailsTo('invited@slow.example')).toHaveLength(1);
  expect(postfix.mailsTo('signer@slow.example')).toHaveLength(1);
  expect(await server.get('/metrics')).toMatch(/^freesign_mail_failures_total 0$/m);
});

it('gives up on an unknown user, and tells the sender', async () => {
  const sender = await newSender(server);
  const request = await sender.ask(1, asking('nobody@staff.example'));
  expect(await firstMail(sender.email, /did not reach a signer/)).toContain('nobody@staff.example');
  expect(await mailOf(sender, request)).toBe('refused');
  expect(postfix.log()).toMatch(/550 5\.1\.1 .* User unknown in relay recipient table/);

  const envelope = await Envelope.after('create', server, { email: 'typo@staff.example' });
  expect((await envelope.otp()).body).toMatchObject({
    error: 'mail_failed',
    message: expect.stringContaining('Check the address'),
    params: { reason: 'address' },
  });
});

it("does not blame a signer for the server's fault, nor count it against them", async () => {
  const envelope = await Envelope.after('create', server, { email: 'ada@grey.example' });
  for (let i = 0; i < 6; i++) {
    expect((await envelope.otp()).body).toMatchObject({
      error: 'mail_failed',
      message: expect.stringContaining('not your doing'),
      params: { reason: 'service' },
    });
  }
  await eventually(() => /takes no mail for now \(450 .*SMTP_URL/.test(server.run.stderr));
  expect(server.run.stderr).not.toContain('grey.example');
});

it('stops without waiting for a slow server, and says that the mail may arrive', async () => {
  const connections = () => postfix.log().match(/: client=/g).length;
  const sender = await newSender(server);
  const before = connections();
  await sender.ask(1, asking('last@slow.example'));
  await eventually(() => connections() > before);
  const { status, stderr } = await server.stop();
  expect(status).toBe(0);
  expect(stderr).toContain('did not say whether it took it');
});

describe('the probe', () => {
  const PASSWORD = 'open-sesame';
  const sinkWith = async (...flags) =>
    `smtp://user:${PASSWORD}@127.0.0.1:${(await startSink(...flags)).port}`;

  it('sends nothing, unless it is given an address', async () => {
    const mailTo = newAddress();
    for (const SMTP_URL of [at('usual'), at('wrapped', 'smtps'), `${at('usual')}?pool=true`]) {
      for (const probe of [{}, { isCheap: true }]) {
        expect(await probeMail(new Settings({ SMTP_URL }), probe)).toMatchObject([{ state: 'ok' }]);
      }
    }
    const findings = await probeMail(new Settings({ SMTP_URL: at('usual') }), { mailTo });
    expect(findings).toMatchObject([{ state: 'ok' }]);
    expect(await firstMail(mailTo)).toContain('freesign doctor');
    expect(postfix.log()).not.toContain('to=<postmaster@example.com>');
  });

  it.each([
    ['smtps:// on a STARTTLS port', () => at('usual', 'smtps'), /not begin with TLS.*smtp:\/\//],
    ['smtp:// on a TLS port', () => `${at('wrapped')}?greetingTimeout=300`, /no greeting.*smtps/],
    ['a certificate', () => `${at('usual')}?tls.rejectUnauthorized=true`, /NODE_EXTRA_CA_CERTS/],
    ['no STARTTLS', () => `${at('plain')}?requireTLS=true`, /not offer STARTTLS/],
    ['no relaying', () => at('closed'), /Relay access denied.*mynetworks/],
    ['a wrong login', () => sinkWith('-f', 'AUTH', '-B', `535 5.7.8 Not ${PASSWORD}`), /the login/],
    ['a full queue', () => sinkWith('-r', 'DATA'), /no mail for now/],
    ['a closed port', async () => `smtp://127.0.0.1:${await freePort(0)}`, /ECONNREFUSED/],
  ])('names %s, in the words of the log', async (_, url, words) => {
    const settings = new Settings({ SMTP_URL: await url() });
    const [finding] = await probeMail(settings);
    expect(finding).toMatchObject({ state: 'fail', setting: 'SMTP_URL' });
    const message = `${finding.says} ${finding.remedy}`;
    expect(message).toMatch(words);
    expect(message).not.toContain(PASSWORD);
    const mail = { to: 'postmaster@example.com', subject: 'Subject', text: 'Text' };
    await expect(createMailer(settings).send(mail)).rejects.toMatchObject({
      kind: 'operator',
      message,
    });
  });

  it('names a sender address that is refused', async () => {
    const settings = new Settings({ SMTP_URL: at('usual'), MAIL_FROM: 'a@stranger.example' });
    expect(await probeMail(settings)).toMatchObject([{ state: 'fail', setting: 'MAIL_FROM' }]);
  });

  it.each([
    ['hangs up after the mail', ['-q', '.'], 'warn'],
    ['hangs up before it', ['-q', 'RCPT'], 'fail'],
    ['refuses it at its end', ['-f', '.'], 'fail'],
  ])('knows whether a mail may have gone where the server %s', async (_, flags, state) => {
    const settings = new Settings({ SMTP_URL: await sinkWith(...flags) });
    expect(await probeMail(settings, { mailTo: newAddress() })).toMatchObject([{ state }]);
  });
});
