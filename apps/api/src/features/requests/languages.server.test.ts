import {
  Api,
  PartySession,
  readInvitationLink,
  requestPasskeysCode,
  requestSenderCode,
  RequestTurn,
} from '@freesign/client';
import { outcome } from '../../../../../test/support/protocol.ts';
import { field, newSender, takeTurn } from '../../../../../test/support/requests.ts';
import { deviceOf, intentAt, sendCarried } from '../../../../../test/support/sending.ts';
import { freesign, newAddress, useServer } from '../../../../../test/support/server.ts';

const server = useServer();

const person = (language) => ({
  name: 'Ada',
  email: newAddress(),
  language,
  fields: [field('signature', 0.5)],
});
const linkIn = ({ text }) => /http:\S+/.exec(text)[0];

it("mails each party in their own language, or else in the sender's", async () => {
  const sender = await newSender(server);
  const [ada, ben] = [person('ja'), person()];
  const copy = { name: 'Cy', email: newAddress(), language: 'ar' };
  const terms = { language: 'de', recipients: [ada, ben], copies: [copy] };
  const request = await sender.ask(0, terms);
  expect(request.body).toMatchObject({ sender: { language: 'de' }, copies: [copy] });
  expect(request.recipients.map(({ language }) => language)).toEqual(['ja', undefined]);

  const invitation = await server.nextMail(ada.email);
  expect(invitation.subject).toMatch(/^署名のお願い：「Lease」/);
  expect(linkIn(invitation)).toMatch(/\?lang=ja$/);
  const { token } = readInvitationLink(linkIn(invitation));
  await takeTurn(server, token);

  const next = await server.nextMail(ben.email);
  expect(next.subject).toMatch(/^Bitte unterschreiben: „Lease“/);
  expect(linkIn(next)).not.toContain('?');
  expect(linkIn(await server.nextMail(sender.email, /hat unterschrieben/))).toMatch(/\?lang=de$/);
  await takeTurn(server, readInvitationLink(linkIn(next)).token);
  expect((await server.nextMail(copy.email)).subject).toMatch(/^وقّع الجميع/);
});

it('keeps a language through a correction, and erases it only with its owner', async () => {
  const sender = await newSender(server);
  const [ada, ben] = [person('fr'), person('pl')];
  const request = await sender.ask(0, { recipients: [ada, ben] });
  const email = newAddress();
  await sender.call(`${request.path}/recipients/1/address`, { email });
  expect((await server.nextMail(email)).text).toContain('C’est à vous de signer');

  await freesign(['erase', ben.email, '--yes'], server.settings);
  await server.nextMail(email, /ont été effacées/);
  const { recipients } = (await sender.call(request.path)).body;
  expect(recipients.map(({ language }) => language)).toEqual(['fr', undefined]);
});

it('refuses a language that it does not have, and names those that it has', async () => {
  const sender = await newSender(server);
  const { status, body } = await sender.ask(0, { recipients: [person('nl')] });
  expect([status, body.error]).toEqual([400, 'invalid_language']);
  expect(body.message).toMatch(/^recipients\[0\]\.language must be one of en, es, fr/);
  const code = { body: { email: newAddress(), language: 'de-DE' } };
  expect(await outcome(server.request('/api/senders/otp', code))).toBe('400 invalid_language');
  await expect(sendCarried(server, 1, { signers: [{ language: 'nl' }] })).rejects.toThrow(
    'Signer 1: The language must be one of',
  );
});

it('mails each kind of code in the language of the client that asks', async () => {
  const api = new Api(server.url, { language: () => 'de' });
  for (const [ask, use] of [
    [requestSenderCode, 'Anfragen zu senden'],
    [requestPasskeysCode, 'Passkeys'],
  ]) {
    const { email } = await ask(api, newAddress());
    expect((await server.nextMail(email, /Ihr Code lautet \d{6}/)).text).toContain(use);
  }

  const sent = await sendCarried(server, 2, { signers: [{ language: 'es' }] });
  const device = deviceOf(server, sent, { language: () => 'pl' });
  const { request } = await device.fetch();
  expect(request.recipients[0].language).toBe('es');
  const turn = await RequestTurn.begin(device, request, 1);
  await turn.sendCode(await intentAt(device, sent, 1), await server.get('/api/consent'));
  await server.nextMail(sent.signers[0].email, /podpisać dokument od .* przez 10 minut\./);
  const party = await PartySession.begin(device.api, sent.token, request, 2);
  await party.sendCode(sent.signers[1].email);
  await server.nextMail(sent.signers[1].email, /wykonać czynność/);
});
