import { readCsv, settleDraft } from '@freesign/client';
import { FreeSignError, utf8 } from '@freesign/crypto';
import { mustBeNewestVersion } from '@freesign/domain';
import {
  bytesSource,
  DEFAULT_LABELS,
  openSignable,
  prepareSignature,
  Typesetter,
} from '@freesign/pdf';
import { transferHandlers } from 'comlink';
import { wrongPart } from '../../../../libs/client/src/request/version-error.ts';
import { messagesIn } from '../../../../test/support/catalogues.ts';
import { expectCause, markedIn, shownIn, thrownBy } from '../../../../test/support/error-texts.ts';
import { fonts } from '../../../../test/support/files.ts';
import { simplePdf, widget } from '../../../../test/support/pdfs.ts';
import { prepareFrom } from '../../../../test/support/prepared.ts';
import { keepErrorCodes } from '../worker/errors.ts';
import { ENGLISH_END, ENGLISH_START, TranslatedError } from './error-text.ts';

const errorWith = (code, params) => new FreeSignError(code, 'The English.', { params });

const FORM = simplePdf({
  page: '/Annots [10 0 R 11 0 R]',
  catalog: '/AcroForm << /Fields [10 0 R 11 0 R] >>',
  objects: {
    10: widget('Postcode', 'Tx', '72 600 200 620', '/MaxLen 5'),
    11: widget('Term', 'Ch', '72 500 200 520', '/Ff 131072 /Opt [(Monthly) (Yearly)]'),
  },
});

const refusalOf = (more) =>
  thrownBy(async () => {
    const plan = {
      target: { invisible: true },
      stamp: { name: 'Ada King', mark: { kind: 'typed' }, captions: [] },
      subFilter: 'adbe.pkcs7.detached',
      signedAt: new Date(0),
      details: { name: 'Ada King', reason: '', location: '', contact: '' },
      certificate: { title: 'Certificate', subtitle: '', sections: [], footnote: '' },
      receiptFiles: [],
      ...more,
    };
    await prepareSignature(await openSignable(bytesSource(FORM)), plan, new Typesetter(fonts));
  });

describe('an error keeps its cause in every language', () => {
  it('names the field and its limit', async () => {
    const error = await refusalOf({ fill: { Postcode: '123456' } });
    expectCause(error, 'Postcode', 5);
    expect(shownIn('de', error)).toBe(
      'Das Feld „Postcode“ fasst höchstens 5 Zeichen. Kürzen Sie den Text.',
    );
  });

  it('lists the options', async () => {
    const error = await refusalOf({ fill: { Term: 'Weekly' } });
    expectCause(error, 'Term', 'Weekly', 'Monthly', 'Yearly');
    expect(shownIn('es', error)).toContain('Monthly y Yearly');
  });

  it('names the characters, and the field that holds them', async () => {
    expectCause(await refusalOf({ fill: { Postcode: '𓀀' } }), 'Postcode', '𓀀');
  });

  it('says which addition is meant, also after crossing from the worker', async () => {
    const placement = { page: 1, x: 0.1, y: 0.1, width: 0.02, height: 0.01 };
    const thrown = await refusalOf({
      additions: [{ kind: 'text', text: 'x'.repeat(99), placement }],
    });
    keepErrorCodes();
    const { serialize, deserialize } = transferHandlers.get('throw');
    const [sent] = structuredClone(serialize({ value: thrown }));
    const error = await thrownBy(() => deserialize(sent));
    expect(error).toMatchObject({ addition: 0, message: thrown.message });
    expect(shownIn('de', error)).toMatch(/^Text auf Seite 1: Der Inhalt passt selbst mit \d Punkt/);
    expectCause(error);
  });

  it("says which of a request's fields is meant", async () => {
    const placement = { page: 1, x: 0.1, y: 0.1, width: 0.2, height: 0.03 };
    const fields = [{ type: 'text', position: 7, label: 'Deposit', placement }];
    const error = await thrownBy(() => prepareFrom(simplePdf(), { fields }));
    expectCause(error, 'Deposit');
    expect(shownIn('de', error)).toMatch(/^„Deposit“ auf Seite 1: Dieses Feld gehört niemandem/);
  });

  it('says whose address is wrong, and how', async () => {
    const signers = ['ada@example.com', 'zoë@example.com'].map((email) => ({ name: 'A', email }));
    const error = await thrownBy(() => settleDraft({ senderName: 'B', signers }));
    expect(shownIn('es', error)).toMatch(/^Firmante 2: Un certificado solo admite/);
    expectCause(error, 2);
  });

  it('names the row of a list', async () => {
    expectCause(await thrownBy(() => readCsv(utf8('name,email\nAda,a@b.co\n"Bo,b@b.co'))), 3);
  });

  it('says which version of the file is needed', async () => {
    const versions = { version_hashes: ['a', 'b', 'c', 'd'], superseded_hashes: ['x'] };
    const errors = await Promise.all(
      ['b', 'x', 'y'].map((hash) => thrownBy(() => mustBeNewestVersion(versions, hash))),
    );
    for (const error of errors) expectCause(error, 3);
    expect(new Set(errors.map((error) => shownIn('ja', error))).size).toBe(3);
  });

  it('blames a part on its signer only where it is known to be theirs', () => {
    const request = { recipients: [{ position: 1, name: 'Ada' }] };
    const params = { reason: 'modified', findings: [{ code: 'page_added' }] };
    const wrong = wrongPart(request, 1, { code: 'part_wrong', reason: '', params });
    expectCause(wrong, 'Ada', '[page_added]');
    expect(shownIn('de', wrong)).toMatch(/^Was Ada der Datei hinzugefügt hat/);
    const damaged = (position) =>
      wrongPart(request, position, { code: 'part_damaged', reason: '' });
    expect(shownIn('de', damaged(1))).toMatch(/^Der Teil der Datei aus dem Schritt von Ada/);
    expect(shownIn('de', damaged(null))).toMatch(/^Die Datei des Absenders/);
  });

  it.each([
    [1, 'za 1 sekundę'],
    [45, 'za 45 sekund'],
    [121, 'za 3 minuty'],
    [86_000, 'za 24 godziny'],
  ])('says a wait of %i seconds, rounded up', (seconds, wait) => {
    expect(shownIn('pl', errorWith('rate_limited', { seconds }))).toContain(wait);
  });

  it('writes a date as the language does', () => {
    const error = errorWith('erased', { date: '2030-03-15T12:00:00Z' });
    expect(shownIn('ja', error)).toMatch(/2030年3月1\d日/);
  });

  it('translates a label that the sender left as it was', () => {
    for (const [type, label] of Object.entries(DEFAULT_LABELS)) {
      expect(shownIn('ja', errorWith('field_required', { label }))).toContain(
        messagesIn('ja')[`invited.defaultLabels.${type}`],
      );
    }
  });
});

describe('what has no translation', () => {
  const general = (english) => `Das hat nicht geklappt. ${ENGLISH_START}${english}${ENGLISH_END}`;

  it.each([
    ['an unknown code', errorWith('from_the_future')],
    ['a code that names a member of every object', errorWith('constructor')],
    ["an older server's error without parameters", errorWith('too_many_keys')],
    ['a date that is none', errorWith('erased', { date: 'soon' })],
    ["another program's error", new TypeError('The English.')],
    ['a string', 'The English.'],
  ])('is shown in English after a general sentence: %s', (_, error) => {
    expect(markedIn('de', error)).toBe(general('The English.'));
  });

  it('follows the translated cause, where it is a technical detail', async () => {
    const noPages = Buffer.from(simplePdf().toString('latin1').replace('/Root', '/Boot'), 'latin1');
    const error = await thrownBy(() => openSignable(bytesSource(noPages)));
    const [translated, english] = markedIn('de', error).split(ENGLISH_START);
    expect(translated).toMatch(/^Dieses PDF ist beschädigt/);
    expect(error.message).toContain(english.replace(ENGLISH_END, ''));
  });
});

it('takes the general message of a code for a reason that it does not know', () => {
  expect(shownIn('de', errorWith('request_closed', { reason: 'archived' }))).toBe(
    'Diese Anfrage ist beendet.',
  );
});

it("shows a page's own refusal as it is, and words a warning like an error", () => {
  expect(markedIn('de', new TranslatedError('busy', 'Schon deutsch.'))).toBe('Schon deutsch.');
  expectCause({ code: 'envelope_gone', message: 'The English.' });
  expectCause(Object.assign(new Error('Failed to load chunk'), { name: 'ChunkLoadError' }));
});

it("keeps a user's text as text, short, and apart from the sentence", () => {
  const label = `{max} <b>'${ENGLISH_START}\u202e${'x'.repeat(200)}`;
  expect(markedIn('ar', errorWith('field_required', { label }))).toMatch(
    /«\u2068\{max\} <b>'\u2063x{69}…\u2069»/,
  );
});
