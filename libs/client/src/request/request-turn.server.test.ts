import { Api, PartySession, RequestTurn } from '@freesign/client';
import { sha256Hex } from '@freesign/crypto';
import { Authenticator } from '../../../../test/support/authenticator.ts';
import { objectText, updated } from '../../../../test/support/pdfs.ts';
import { Envelope } from '../../../../test/support/protocol.ts';
import { deviceOf, intentAt, provedTurn, sendCarried } from '../../../../test/support/sending.ts';
import { useServer } from '../../../../test/support/server.ts';
import { newRequestKey } from './encryption.ts';

const server = useServer();
const codesTo = (email) =>
  server.mails().filter(({ to, text }) => to === email && text.includes('Your code is')).length;

it('has ten signers finish at once, each with one code, and all get the same file', async () => {
  const sent = await sendCarried(server, 10, { order: 'any' });
  const devices = sent.signers.map(() => deviceOf(server, sent));
  const turns = await Promise.all(devices.map((each, i) => provedTurn(server, sent, i + 1, each)));
  const finished = await Promise.all(turns.map((turn) => turn.finish()));
  expect(Math.max(...finished.map(({ file }) => file.tail.length))).toBeLessThan(300_000);
  expect(sent.signers.map(({ email }) => codesTo(email))).toEqual(Array(10).fill(1));
  const { report, isFinished, request } = await sent.requests.open(sent.request, devices[0].file);
  expect([report.verdict, report.request.signed, isFinished]).toEqual(['valid', 10, true]);
  expect(request.confirmed).toBe(true);
  await devices[9].fetch();
  expect(sha256Hex(await devices[9].bytes())).toBe(report.sha256);
});

it("signs with the sender's own code, and tells one who comes early whose turn it is", async () => {
  const sent = await sendCarried(server, 2, { senderSigns: true });
  await expect(provedTurn(server, sent, 2)).rejects.toThrow('Signer 1 signs before you');
  const device = deviceOf(server, sent);
  const code = { senderToken: sent.login.token, sessionKey: sent.login.sessionKey };
  const turn = await RequestTurn.begin(device, (await device.fetch()).request, 1, code);
  const intent = await intentAt(device, sent, 1);
  expect(await turn.confirmAsSender(intent, await server.get('/api/consent'), code)).toBe(true);
  await turn.finish();
  expect(codesTo(sent.login.email)).toBe(1);
  expect(await device.fetch()).toMatchObject({ name: 'lease.pdf', isFinished: false });
});

it('downloads only the parts that it lacks, and shows the newer version before signing', async () => {
  const sent = await sendCarried(server, 2, { order: 'any' });
  const paths = [];
  const device = deviceOf(server, sent, { onSend: ({ path }) => paths.push(path) });
  const slow = await provedTurn(server, sent, 1, device);
  await (await provedTurn(server, sent, 2)).finish();
  const stop = () => Promise.reject(new Error('Let me read that.'));
  await expect(slow.finish({ onMovedOn: stop })).rejects.toThrow('Let me read that.');
  expect(slow.record.ceremony.signed).toBeUndefined();
  await slow.finish();
  expect((await device.fetch()).isFinished).toBe(true);
  expect(paths.flatMap((path) => /parts\/(\d)/.exec(path)?.[1] ?? [])).toEqual(['0', '1', '2']);
});

describe('a device that dies', () => {
  const STEPS = ['hold', 'otp/move', 'sign', 'seal', 'uploads', 'pieces/0', 'part', 'finalize'];

  it('finishes from its record, whichever request or answer was lost', async () => {
    const sent = await sendCarried(server, 2, { order: 'any' });
    let saved;
    const save = async (record) => void (saved = record);
    await provedTurn(server, sent, 1, { ...deviceOf(server, sent), save });
    await (await provedTurn(server, sent, 2)).finish();
    async function resume(options) {
      const device = deviceOf(server, sent, options);
      await device.fetch();
      return new RequestTurn({ ...device, save }, saved).finish();
    }
    for (const step of STEPS)
      for (const isHeard of [false, true]) {
        const dying = async (url, request) => {
          if (!url.endsWith(`/${step}`)) return fetch(url, request);
          if (isHeard) await fetch(url, request);
          throw new Error('The tab was closed.');
        };
        await expect(resume({ fetch: dying })).rejects.toMatchObject({ code: 'unreachable' });
      }
    const { final } = await resume();
    const { isFinished, report } = await deviceOf(server, sent).fetch();
    expect([isFinished, report.sha256]).toEqual([true, final.final_pdf_sha256]);
    expect(codesTo(sent.signers[0].email)).toBe(1);
  });

  it('finds the request whose creation was not answered', async () => {
    const deaf = async (url, request) => {
      const response = await fetch(url, request);
      if (url.endsWith('/api/requests')) throw new Error('The connection broke.');
      return response;
    };
    const sent = await sendCarried(server, 1, { api: new Api(server.url, { fetch: deaf }) });
    expect((await sent.requests.list()).requests).toHaveLength(1);
    expect((await deviceOf(server, sent).fetch()).name).toBe('lease.pdf');
  });
});

describe('a file that is not what the request says', () => {
  let sent;
  beforeAll(async () => {
    sent = await sendCarried(server);
    for (const position of [1, 2]) await (await provedTurn(server, sent, position)).finish();
  });
  const part = async (index) =>
    Buffer.from((await server.request(`/api/d/${sent.token}/parts/${index}`)).bytes);
  /** A device whose server gives another answer at one path. */
  const served = (ending, answer, options) =>
    deviceOf(server, sent, {
      ...options,
      fetch: async (url, request) =>
        (url.endsWith(ending) && (await answer())) || fetch(url, request),
    });

  describe.each([
    ['damaged', async () => (await part(1)).fill(0, 900, 920), 'part_damaged'],
    ['damaged in its header', async () => (await part(1)).fill('A', 40, 50), 'part_damaged'],
    ['cut', async () => (await part(1)).subarray(0, -100), 'part_damaged'],
    ['swapped', () => part(0), /part_damaged|part_mismatch/],
  ])('with a part that is %s', (_, bytes, code) => {
    it('is fetched again, where that happened on the way', async () => {
      const answers = [new Response(await bytes()), new Response(await bytes())];
      expect((await served('/parts/1', () => answers.pop()).fetch()).isFinished).toBe(true);
      expect(answers).toEqual([]);
    });

    it('names the turn and does not accuse its signer, where it stays so', async () => {
      const device = served('/parts/1', async () => new Response(await bytes()));
      await expect(device.fetch()).rejects.toMatchObject({
        code: expect.stringMatching(code),
        position: 1,
        message: expect.stringMatching(/^The part .* from the turn of Signer 1 .* done again\.$/),
      });
    });
  });

  it('is not finished where the list of parts leaves the last one out', async () => {
    const request = await server.get(`/api/d/${sent.token}`);
    const parts = request.version.parts.slice(0, -1);
    const version = { parts, sha256: parts.at(-1).sha256 };
    const device = served(sent.token, () => Response.json({ ...request, version }));
    await expect(device.fetch()).rejects.toMatchObject({ code: 'part_missing' });
  });

  it('blames nobody for a wrong key, or for a CA that could not be fetched', async () => {
    const stranger = deviceOf(server, { ...sent, ...(await newRequestKey()) });
    await expect(stranger.fetch()).rejects.toMatchObject({ code: 'wrong_key' });
    const away = served('ca.pem', () => new Response('', { status: 502 }));
    await expect(away.fetch()).rejects.toMatchObject({ code: 'unreachable' });
  });

  it('starts a part again after a broken connection', async () => {
    const half = (await part(1)).subarray(0, 5000);
    const broken = new ReadableStream({
      start: (stream) => stream.enqueue(half),
      pull: (stream) => stream.error(new Error('The connection broke.')),
    });
    const answers = [new Response(broken)];
    const device = served('/parts/1', () => answers.pop(), { retryDelays: [0] });
    expect((await device.fetch()).isFinished).toBe(true);
  });
});

describe('a dishonest last signer', () => {
  /** Uploads `forge(version before, honest tail)` as the signed file, with a hash that fits it. */
  async function cheat(sent, position, forge) {
    const device = deviceOf(server, sent);
    const turn = await provedTurn(server, sent, position, device);
    const [before, document] = [await device.bytes(), await device.file.document()];
    const complete = document.complete.bind(document);
    document.complete = async (...parameters) => {
      const { tail } = await complete(...parameters);
      const forged = await forge(before, Buffer.from(tail), document);
      return { tail: forged.subarray(before.length), sha256: sha256Hex(forged) };
    };
    await turn.finish();
  }

  async function fillOthersField(before, tail) {
    const signed = Buffer.concat([before, tail]);
    const numbers = [...before.toString('latin1').matchAll(/\n(\d+) 0 obj\n/g)].map((m) => m[1]);
    const number = numbers.find((each) => objectText(signed, each).includes('555-0101'));
    return updated(signed, { [number]: objectText(signed, number).replace('555-0101', '666') });
  }

  it.each([
    ['rubbish', (before) => Buffer.concat([before, Buffer.from('1 0 obj rubbish')]), /./],
    ['a revision with no signature', (before) => updated(before, { 900: '(nothing)' }), /./],
    ["a change to another's field", fillOthersField, /not theirs to change/],
  ])('is found out for %s, and the turn is done again', async (_, forge, reason) => {
    const sent = await sendCarried(server);
    const first = await provedTurn(server, sent, 1);
    await first.finish();
    await cheat(sent, 2, forge);
    const { file, api } = deviceOf(server, sent);
    const error = await sent.requests.open(sent.request, file).catch((thrown) => thrown);
    expect(error).toMatchObject({ position: 2, reason: expect.stringMatching(reason) });
    const party = new PartySession(api, RequestTurn.sessionOf(first.record));
    expect(await party.dispute(error.position, error.reason)).toMatchObject({
      confirmed: false,
      dispute: { position: 2 },
    });
    await sent.requests.redo(sent.request.request_id, 2);
    await (await provedTurn(server, sent, 2)).finish();
    expect((await sent.requests.open(sent.request, file)).request.confirmed).toBe(true);
  });
});

it('keeps a translated consent when a passkey is asked again for a newer version', async () => {
  const sent = await sendCarried(server, 2, { order: 'any' });
  const passkey = new Authenticator(server);
  await passkey.enrol(await Envelope.after('sign', server, { email: sent.signers[0].email }));
  const askPasskey = async (challenge) => passkey.assert(challenge);
  const device = deviceOf(server, sent);
  const turn = await RequestTurn.begin(device, (await device.fetch()).request, 1);
  const polish = await server.get('/api/consent?language=pl');
  await turn.confirmWithPasskey(await intentAt(device, sent, 1), polish, askPasskey);
  await (await provedTurn(server, sent, 2)).finish();
  const { signed } = await turn.finish({ askPasskey });
  expect(signed.evidence.consent_text_sha256).toBe(sha256Hex(polish.text));
});
