import { loadTranslator } from '@freesign/messages';
import { bytesSource, check, finding, toneOf, verifyPdf } from '@freesign/verifier';
import { newAuthority, signedForm, year } from '../../../../test/support/forgery.ts';
import {
  formPdf,
  latin1,
  simplePdf,
  stream,
  updated,
  widget,
} from '../../../../test/support/pdfs.ts';
import { plainAnswerOf } from './plain-answer.ts';
import { checksOf, comparable, firstToCompare, timelineOf } from './timeline-entries.ts';

const t = await loadTranslator('en', 'report');
const ca = await newAuthority();
const pdf = await signedForm(formPdf(), await ca.issue({ commonName: 'Ada' }));
const verify = (bytes, roots = [ca.root]) => verifyPdf(bytesSource(bytes), { roots });
const rent = widget('Rent', 'Tx', '72 600 272 620', '/V (950)');
const reports = {
  good: await verify(pdf),
  unconfirmed: await verify(pdf, []),
  filled: await verify(updated(pdf, { 6: rent })),
  modified: await verify(updated(pdf, { 4: stream('') })),
  invalid: await verify(latin1(pdf.toString('latin1').replace('pays 900', 'pays 100'))),
  unsigned: await verify(simplePdf()),
};
const [ada] = reports.good.signatures;
const withSignatures = (...signatures) => ({ ...reports.good, signatures });
const withChecks = (checks) => ({ ...ada, checks: { ...ada.checks, ...checks } });

describe('the plain answer', () => {
  it.each([
    ['good', 'ok', 'unchanged.yes', ['vouch.trusted']],
    ['unconfirmed', 'warn', 'unchanged.yes', ['vouch.unknown']],
    ['filled', 'ok', 'unchanged.butAdded', ['vouch.trusted']],
    ['modified', 'fail', 'unchanged.no', ['vouch.trusted']],
    ['invalid', 'fail', 'unchanged.no', []],
    ['unsigned', 'warn', undefined, []],
  ])('for a file that is %s', (situation, tone, unchanged, vouchers) => {
    const answer = plainAnswerOf(reports[situation]);
    expect(answer).toMatchObject({ situation, tone, unchanged, next: [`next.${situation}`] });
    expect(answer.vouchings.map(({ message }) => message.key)).toEqual(vouchers);
    expect(answer.signers).toHaveLength(vouchers.length);
  });

  it.each([
    ['filled in', '950'],
    ['only redrawn', '900'],
  ])('is not green for a field that was %s to show other text', async (_, value) => {
    const font = '/Font << /F1 << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>';
    const form = `/Subtype /Form /BBox [0 0 200 20] /Resources << ${font} >>`;
    const report = await verify(
      updated(pdf, {
        6: widget('Rent', 'Tx', '72 600 272 620', `/V (${value}) /AP << /N 30 0 R >>`),
        30: stream('BT /F1 12 Tf 2 5 Td (100) Tj ET', form),
      }),
    );
    expect(plainAnswerOf(report)).toMatchObject({
      situation: 'caveat',
      tone: 'warn',
      unchanged: 'unchanged.butMisleading',
    });
    expect(timelineOf(report)).toMatchObject([{ tone: 'warn', status: 'entry.caveat' }]);
  });

  it.each([
    finding('form_redraw_stopped'),
    finding('caveat_validation_data_removed'),
    finding('caveat_signature_removed', { field: 'Landlord' }),
  ])('is not green beside $code', (caution) => {
    const answer = plainAnswerOf({ ...reports.good, headline_findings: [caution] });
    expect(answer).toMatchObject({ situation: 'caveat', tone: 'warn', remarks: [caution] });
  });

  it('points to no comparison where no signature is left', async () => {
    const report = await verify(updated(pdf, { 7: widget('Tenant', 'Sig', '72 100 272 160') }));
    expect(plainAnswerOf(report)).toMatchObject({ situation: 'modified', next: ['next.removed'] });
  });

  it('does not say that a signer gave no name, where the signature was not read', () => {
    const unread = withChecks({ chain: check('info', 'not_checked') });
    const report = withSignatures({ ...unread, intact: null, trusted: false, signer_name: null });
    expect(plainAnswerOf({ ...report, verdict: 'unsupported' })).toMatchObject({
      signers: [{ name: { key: 'signer.unread' } }],
      vouchings: [{ message: { key: 'vouch.unchecked' } }],
    });
  });

  it('is never greener than the verifier, whatever the server says', () => {
    const rank = (tone) => ['ok', 'warn', 'fail'].indexOf(tone);
    const states = ['ok', 'info', 'warn', 'fail'] as const;
    for (const report of Object.values(reports))
      for (const relation of [undefined, 'same', 'later', 'earlier', 'unrelated'] as const)
        for (const state of states) {
          const standing = check(state, 'request_turn_withdrawn');
          const { tone, title, next } = plainAnswerOf(report, { relation, standing });
          expect(rank(tone)).toBeGreaterThanOrEqual(rank(toneOf(report)));
          expect([title, ...next].filter((key) => !t.has(key))).toEqual([]);
        }
  });

  it.each([
    [{ relation: 'unrelated' }, 'other_file', 'fail'],
    [{ relation: 'earlier' }, 'in_doubt', 'warn'],
    [{ standing: check('warn', 'request_turn_withdrawn') }, 'in_doubt', 'warn'],
    [{ relation: 'later' }, 'good', 'ok'],
  ] as const)('heeds the server’s %j', (server, situation, tone) => {
    expect(plainAnswerOf(reports.good, server)).toMatchObject({ situation, tone });
  });

  it('does not let a confirmed signer lend their standing to a namesake', () => {
    const answer = plainAnswerOf(withSignatures(ada, ada, ...reports.unconfirmed.signatures));
    expect(answer.situation).toBe('partly_confirmed');
    expect(answer.signers.map(({ name, isConfirmed }) => [name, isConfirmed])).toEqual([
      ['Ada', false],
      ['Ada', true],
    ]);
  });

  it('gives the reason where a trusted issuer’s certificate has expired', async () => {
    const old = await ca.issue({ commonName: 'Ada' }, { notAfter: year(2001) });
    const { situation, vouchings } = plainAnswerOf(await verify(await signedForm(formPdf(), old)));
    expect([situation, vouchings[0].message]).toEqual([
      'unconfirmed',
      {
        key: 'vouch.flawed',
        reason: expect.objectContaining({ detail: expect.stringContaining('was not valid on') }),
      },
    ]);
  });

  it('names a listed provider only where the list vouches', () => {
    const trust_list = { provider: 'Certipost', country: 'BE' };
    const [listed, withdrawn] = [ada, ...reports.unconfirmed.signatures].map(
      (signature) =>
        plainAnswerOf(withSignatures({ ...signature, trust_list })).vouchings[0].message,
    );
    expect(listed).toMatchObject({ values: { provider: 'Certipost' }, country: 'BE' });
    expect([listed.key, withdrawn.key]).toEqual(['vouch.listed', 'vouch.unknown']);
  });

  it('does not call a covered page unchanged, and keeps the verifier’s caveat', () => {
    const overlay = finding('overlay_on_text', { page: 1 });
    const report = withSignatures({ ...ada, overlays: ['covered'] });
    report.headline_findings = [...report.headline_findings, overlay];
    expect(plainAnswerOf(report)).toMatchObject({
      situation: 'caveat',
      tone: 'warn',
      unchanged: 'unchanged.butCovered',
      remarks: [overlay],
    });
  });

  it('does not say that a file was altered when only its certificate was revoked', () => {
    const chain = check('fail', finding('revoked_before', { time: '2019-01-01T00:00:00Z' }));
    const report = { ...withSignatures(withChecks({ chain })), verdict: 'invalid' as const };
    expect(plainAnswerOf(report).unchanged).toBe('unchanged.unknown');
    expect(timelineOf(report)[0]).toMatchObject({ tone: 'fail', status: 'entry.broken' });
  });
});

describe('the timeline', () => {
  it('shows only the checks that apply', () => {
    expect(checksOf(ada)).toEqual(['cms', 'chain']);
    expect(checksOf(reports.invalid.signatures[0])).toEqual(['cms']);
  });

  it('calls a time confirmed only on a trusted timestamp’s word', async () => {
    const tsa = await newAuthority('Time CA');
    const by = await tsa.issue({ commonName: 'Clock' }, { purpose: 'timestamping' });
    const stamped = await signedForm(formPdf(), await ca.issue({ commonName: 'Ada' }), {
      stamp: { at: year(2021), by },
    });
    const keys = [
      reports.good,
      await verify(stamped),
      await verify(stamped, [ca.root, tsa.root]),
    ].map((report) => timelineOf(report)[0].time.key);
    expect(keys).toEqual(['time.unconfirmed', 'time.unconfirmed', 'time.witnessed']);
  });

  it('puts a change after the last signature that it followed, and compares from there', () => {
    const [harmed] = reports.modified.signatures;
    const report = withSignatures(harmed, { ...harmed, field: 'Second' }, ada);
    expect(timelineOf(report).map(({ status, afterwards }) => [status, afterwards.length])).toEqual(
      [
        ['entry.changed', 0],
        ['entry.changed', 1],
        ['entry.holds', 0],
      ],
    );
    expect(firstToCompare(comparable(report)).field).toBe('Second');
    expect(comparable(reports.good)).toEqual([]);
  });
});
