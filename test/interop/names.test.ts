// Everyone signs under their own name and in their own language, as Poppler and pyHanko read it.
import { readCertificateFile } from '@freesign/crypto';
import { readFileSync } from 'node:fs';
import { bytesSource, certificateOfReport } from '@freesign/client';
import { LANGUAGES, loadMessages } from '@freesign/messages';
import { verifyPdf } from '@freesign/verifier';
import { fonts, saved } from '../support/files.ts';
import { askByHand, signByHand } from '../support/hand-requests.ts';
import { expectPyHankoAccepts, FLAWLESS, pyHanko, textOf } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { openDocument } from '../support/prepared.ts';
import { newAddress, useServer } from '../support/server.ts';
import { signBytes, signWithCommand } from '../support/signing.ts';

const server = useServer();

const NAMES = ['অনিন্দিতা চৌধুরী', 'கார்த்திக் சுப்பிரமணியன்', 'አበበ ተስፋዬ', 'Անի Հակոբյան', 'ნინო ბერიძე'];
/** No font of ours has Gothic, and pyHanko reads only names in the letters of Unicode 3.2. */
const UNDRAWABLE = '𐌰da 𐌱uigley';
const DRAWN = {
  kind: 'drawn',
  strokes: [
    [
      [0, 0],
      [30, 10],
      [60, 0],
    ],
  ],
};
const place = (y) => ({ page: 1, x: 0.1, y, width: 0.4, height: 0.08 });

const verify = (pdf) =>
  verifyPdf(bytesSource(pdf), { roots: readCertificateFile(readFileSync(server.caFile)) });
/** Poppler adds marks of direction, and guesses where spaces are. */
const squeezed = (text) => text.replace(/[\s\p{Cf}]/gu, '');
const wordsOf = async (pdf) => squeezed(await textOf(saved(pdf)));
const findingsOf = (report) => JSON.stringify(report).match(/"code":"\w+"/g);

async function expectSignedAs(name, { pdf, signed }) {
  const receipt = signed.receipt_files['signforge_receipt.vc.json'];
  expect(receipt.credentialSubject.signers).toMatchObject([{ name }]);
  expect(await verify(pdf)).toMatchObject({
    verdict: 'valid',
    signatures: [{ signer_name: name }],
  });
  expect(await wordsOf(pdf)).toContain(squeezed(name));
}

describe('a name', () => {
  it.each(NAMES)('signs as %s', async (name) => {
    const result = await signBytes(server, simplePdf(), { name });
    await expectSignedAs(name, result);
    expect(await wordsOf(result.pdf)).not.toContain('U+');
  });

  it.each([
    ['typed', {}],
    ['drawn', { mark: DRAWN }],
    ['invisible', { target: { invisible: true } }],
  ])('that no font has signs (%s)', async (_, choices) => {
    const result = await signBytes(server, simplePdf(), { name: UNDRAWABLE, ...choices });
    await expectSignedAs(UNDRAWABLE, result);
    const words = await wordsOf(result.pdf);
    expect(words).toContain('□=U+10330,U+10331');
    expect(words).not.toContain('?');
  });

  it('that no font has signs with the command, which warns before the code', async () => {
    const email = newAddress().replace('@', ".o'neil@");
    const flags = ['--name', `\u202a${UNDRAWABLE}\u202c`, '--email', email.replace("'", '’')];
    const more = ['--title', 'Lease 𐌲', '--language', 'de'];
    const inGerman = /Ihr Code lautet\D*(\d{6})/;
    const codeFor = async () => inGerman.exec((await server.nextMail(email, inGerman)).text)[1];
    const path = saved(simplePdf());
    const { stderr, pdf } = await signWithCommand({ url: server.url, codeFor }, path, [
      ...flags,
      ...more,
    ]);
    expect(stderr).toMatch(/𐌰 𐌱 in your name[^]*𐌲 in the title[^]*--image[^]*Enter the code/u);
    expect((await verify(pdf)).signatures).toMatchObject([
      { signer_name: UNDRAWABLE, signer_email: email },
    ]);
    expect(await wordsOf(pdf)).toMatch(/Abschlussbescheinigung.*Lease𐌲\(□=U\+10332\)/u);
  });
});

it('signs in every language, and the verifier reads the same from each', async () => {
  const files = [];
  const findings = [];
  for (const language of LANGUAGES) {
    const { pdf } = await signBytes(server, simplePdf(), { language });
    const { completion } = await loadMessages(language, ['completion']);
    const words = await wordsOf(pdf);
    expect(words).toContain(squeezed(completion.title));
    expect(words).toContain(squeezed(completion.fingerprint.heading));
    const report = await verify(pdf);
    expect(report.verdict).toBe('valid');
    findings.push(findingsOf(report));
    if (['ja', 'ar'].includes(language)) files.push({ path: saved(pdf) });
  }
  expect(findings).toEqual(LANGUAGES.map(() => findings[0]));
  await expectPyHankoAccepts(server.caFile, files);
});

it('completes a request whose parties share no language and no script', async () => {
  const blank = simplePdf();
  const fields = [1, 2].flatMap((position) =>
    ['signature', 'name', 'initials'].map((type, i) => ({
      type,
      position,
      placement: { ...place(0.3 + i * 0.1), x: position * 0.45 - 0.4 },
    })),
  );
  const plan = { roles: [{}, { name: 'Mieter' }], fields, language: 'de' };
  let pdf = Buffer.concat([blank, (await (await openDocument(blank)).prepareRequest(plan)).tail]);
  expect(await textOf(saved(pdf))).toMatch(
    /Unterschriftenprotokoll[^]*1 von 2\s+·\s+Unterzeichnende Person 1[^]*Nicht unterschrieben/,
  );

  const { people } = await askByHand(server, pdf);
  const signers = [
    { name: UNDRAWABLE, language: 'ar' },
    { name: '山田 太郎', language: 'ja' },
  ];
  for (const [i, own] of signers.entries()) {
    const twist = (intent) => ({ ...intent, ...own });
    ({ pdf } = await signByHand(server, people[i], pdf, { twist }));
  }
  const report = await verify(pdf);
  expect(report).toMatchObject({ verdict: 'valid', request: { finished: true } });
  expect(report.request.roles.map((role) => role.signer_name)).toEqual([UNDRAWABLE, '山田 太郎']);
  expect(findingsOf(report).join()).not.toContain('field_shows_other_text');
  expect(await pyHanko(server.caFile, saved(pdf))).toMatchObject([
    [{ intact: true, allowed: true }, FLAWLESS],
  ]);

  const facts = { language: 'pl', vouched_by: [{ name: 'Ben' }, { name: 'Lena' }] };
  const text = await textOf(saved(await certificateOfReport(report, facts, fonts)));
  for (const words of ['2 z 2 podpisów', 'Osoba podpisująca 1', 'Mieter', 'U+10330', '„Lena”'])
    expect(text).toContain(words);
});
