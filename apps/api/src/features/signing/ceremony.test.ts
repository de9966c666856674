import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import {
  canonical,
  Envelope,
  newKey,
  outcome,
  randomHash,
  sha256,
} from '../../../../../test/support/protocol.ts';
import { newAddress, useServer } from '../../../../../test/support/server.ts';

const server = useServer();
const after = (step, overrides) => Envelope.after(step, server, overrides);

describe('the session', () => {
  it('refuses each kind of wrong header with its own code', async () => {
    const envelope = await after('create');
    const send = (headers) => outcome(envelope.post('otp', { email: envelope.email }, headers));
    expect(await send({})).toBe('401 session_signature_required');
    expect(await send(envelope.headers('sign'))).toBe('401 session_action_mismatch');
    expect(await send(envelope.headers('otp.request', { key: newKey() }))).toBe(
      '401 session_signature_invalid',
    );
    expect(await send(envelope.headers('otp.request', { nonce: 'short' }))).toBe(
      '401 session_nonce_invalid',
    );
    for (const minutes of [-6, 6]) {
      const timestamp = new Date(Date.now() + minutes * 60_000).toISOString();
      expect(await send(envelope.headers('otp.request', { timestamp }))).toBe(
        '401 session_timestamp_invalid',
      );
    }
    expect((await envelope.audit()).events).toHaveLength(1);
  });

  it('spends a nonce once, in parallel too, and even when the body is refused', async () => {
    const envelope = await after('create');
    const headers = envelope.headers('otp.request');
    const outcomes = await Promise.all(
      [1, 2, 3, 4].map(() => outcome(envelope.post('otp', '{', headers))),
    );
    expect(outcomes.sort()).toEqual([
      '400 invalid_json',
      ...Array(3).fill('401 session_nonce_replayed'),
    ]);
  });

  it('is bound once', async () => {
    const body = { session_pubkey_jwk: newKey().jwk };
    expect(await outcome((await after('create')).post('session-bind', body))).toBe(
      '409 session_already_bound',
    );
    expect(
      await outcome(server.request(`/api/envelopes/env_${'0'.repeat(32)}/session-bind`, { body })),
    ).toBe('404 not_found');
  });
});

describe('the code', () => {
  it('gets the same answer when repeated, and only with the right digits', async () => {
    const envelope = await after('verify');
    const first = envelope.answers['otp/verify'];
    expect((await envelope.verify()).body).toEqual(first);
    expect(await outcome(envelope.verify(envelope.wrongCode))).toBe('400 otp_mismatch');
  });

  it('locks after five of many parallel guesses, until a new one is sent', async () => {
    const envelope = await after('otp');
    const outcomes = await Promise.all(
      Array.from({ length: 30 }, () => outcome(envelope.verify(envelope.wrongCode))),
    );
    expect(outcomes.sort()).toEqual([
      ...Array(5).fill('400 otp_mismatch'),
      ...Array(25).fill('429 otp_locked'),
    ]);
    expect(await outcome(envelope.verify())).toBe('429 otp_locked');
    await envelope.otp();
    expect(await outcome(envelope.verify())).toBe('200');
  });

  it('belongs to its address, however that is spelt', async () => {
    const envelope = await after('create', { email: 'mixed@xn--bcher-kva.example' });
    await envelope.otp({ email: ' Mixed@Bücher.example ' });
    const guess = (email) =>
      outcome(
        envelope.post('otp/verify', {
          signer_id: envelope.signerId,
          email,
          otp_code: envelope.code.replace(/.../, '$& '),
        }),
      );
    expect(await guess(newAddress())).toBe('400 otp_not_found');
    expect(await guess('MIXED@BÜCHER.example')).toBe('200');
  });
});

describe('signing', () => {
  it('needs a verified code', async () => {
    expect(await outcome((await after('otp')).sign())).toBe('400 otp_not_verified');
  });

  it('names what is wrong with a payload, and records nothing', async () => {
    const envelope = await after('verify');
    const cases = [
      ['consent_required', { consent_accepted: false }],
      ['signature_mismatch', { public_key_jwk: newKey().jwk }],
      ['signer_email_mismatch', { signer_email: newAddress() }],
      ['invalid_signer_name', { signer_name: 'x'.repeat(201) }],
      ['invalid_signer_name', { signer_name: 'Two\nlines' }],
      ['identity_proof_required', {}, { otp_challenge_id: undefined, otp_verified_at: undefined }],
      ['identity_proof_ambiguous', {}, { webauthn: { credential_id: 'a' } }],
      ['payload_document_mismatch', {}, { document_sha256: randomHash() }],
      ['payload_name_mismatch', {}, { signer_name: 'Another' }],
      ['payload_consent_mismatch', {}, { consent_text_sha256: randomHash() }],
      ['payload_consent_mismatch', {}, { consent_version: 'freesign-consent-1-de' }],
      ['payload_consent_mismatch', {}, { consent_version: 'freesign-consent-1-xx' }],
      ['payload_unknown_fields', {}, { extra: 1 }],
      ['payload_invalid', {}, { signed_at: '2020-01-01T00:00:00Z' }],
    ];
    for (const [code, ...changes] of cases)
      expect(await outcome(envelope.sign(...changes))).toBe(`400 ${code}`);
    expect((await envelope.audit()).events).toHaveLength(3);
  });

  it('records the consent text of any language, which its version finds again', async () => {
    const envelope = await after('verify');
    envelope.consent = await server.get('/api/consent?language=ar');
    const { evidence } = (await envelope.sign()).body;
    expect(evidence.consent_version).toBe('freesign-consent-1-ar');
    const named = await server.get(`/api/consent?version=${evidence.consent_version}`);
    expect([named.language, sha256(named.text)]).toEqual(['ar', evidence.consent_text_sha256]);
  });

  it('gives the English consent text unless another is asked for by name', async () => {
    const { body } = await server.request('/api/consent', { headers: { 'accept-language': 'de' } });
    expect([body.version, body.language]).toEqual(['freesign-consent-1', 'en']);
    for (const query of ['language=xx', 'version=freesign-consent-0'])
      expect(await outcome(server.request(`/api/consent?${query}`))).toMatch(/^400 /);
  });

  it('happens once, and a repeat gets the first answer with its refusal', async () => {
    const envelope = await after('sign');
    const { status, body } = await envelope.sign();
    expect([status, body.error, body.signed]).toEqual([
      409,
      'signer_already_signed',
      envelope.answers.sign,
    ]);
  });
});

describe('the seal', () => {
  it('certifies the name and the address for ten years under our CA', async () => {
    const envelope = await after('seal', { name: 'Test, "CN=Other" (Signer)' });
    const leaf = new X509Certificate(
      Buffer.from(envelope.answers.seal.signer_cert_base64, 'base64'),
    );
    const authority = new X509Certificate(readFileSync(server.caFile));
    expect(leaf.toLegacyObject().subject).toEqual({ CN: envelope.name });
    expect(leaf.subjectAltName).toBe(`email:${envelope.email}`);
    expect(leaf.verify(authority.publicKey)).toBe(true);
    expect(
      new Date(leaf.validTo).getUTCFullYear() - new Date(leaf.validFrom).getUTCFullYear(),
    ).toBe(10);
    expect(await server.get('/.well-known/free-sign-signing-ca.sha256.txt')).toBe(
      `${sha256(authority.raw)}\n`,
    );
  });

  it('gives racing retries one CMS, and other bytes none', async () => {
    const envelope = await after('sign');
    const answers = (await Promise.all(Array.from({ length: 8 }, () => envelope.seal()))).map(
      ({ body }) => body,
    );
    expect(new Set(answers.map(({ cms_base64 }) => cms_base64)).size).toBe(1);
    expect(answers.filter(({ idempotent }) => idempotent === false)).toHaveLength(1);
    expect(await outcome(envelope.seal({ byterange_sha256: randomHash() }))).toBe(
      '409 already_sealed_with_different_byterange',
    );
  });

  it('needs a signature, and its address', async () => {
    expect(await outcome((await after('verify')).seal())).toBe('409 signer_not_signed');
    expect(await outcome((await after('sign')).seal({ signer_email: newAddress() }))).toBe(
      '400 signer_email_mismatch',
    );
  });

  it("embeds a client's evidence, twice, only where it agrees with the events", async () => {
    const sealedWith = async (changes) => {
      const envelope = await after('sign');
      const { body } = await envelope.seal({
        evidence_json: { ...envelope.answers.sign.evidence, note: 'My own note', ...changes },
      });
      return Buffer.from(body.cms_base64, 'base64').toString('latin1');
    };
    expect((await sealedWith({})).match(/My own note/g)).toHaveLength(2);
    expect(await sealedWith({ signer_name: 'Somebody Else' })).not.toMatch(
      /Somebody Else|My own note/,
    );
  });

  it('leaves room for a commercial timestamp chain after the longest name and headers', async () => {
    const long = '\\"'.repeat(400);
    const extraHeaders = Object.fromEntries(
      ['user-agent', 'accept-language', 'sec-ch-ua', 'x-forwarded-for', 'x-real-ip'].map((name) => [
        name,
        long,
      ]),
    );
    const { answers } = await after('seal', { name: '𠀀'.repeat(200), extraHeaders });
    expect(Buffer.from(answers.seal.cms_base64, 'base64').length).toBeLessThan(32_766 - 12_000);
  });
});

describe('finalizing', () => {
  it('checks the payload, the head and the key, and happens once', async () => {
    expect(await outcome((await after('sign')).finalize())).toBe('409 envelope_not_sealed');
    const envelope = await after('seal');
    expect(await outcome(envelope.finalize({}, { extra: 1 }))).toBe(
      '400 final_payload_unknown_fields',
    );
    expect(await outcome(envelope.finalize({}, { audit_chain_head_hash: randomHash() }))).toBe(
      '409 audit_chain_head_mismatch',
    );
    expect(
      await outcome(envelope.finalize({ final_signature_base64url: newKey().signJson({}) })),
    ).toBe('400 final_signature_mismatch');
    expect(await outcome(envelope.finalize())).toBe('200');
    expect(await outcome(envelope.finalize())).toBe('409 already_finalized');
    expect((await envelope.post('receipt-token')).body).toEqual(envelope.answers.finalize);
  });

  it('can follow several signers', async () => {
    const envelope = await after('seal');
    Object.assign(envelope, { email: newAddress(), name: 'Second Signer', digest: randomHash() });
    for (const step of ['otp', 'verify', 'sign', 'seal', 'finalize'])
      expect(await outcome(envelope[step]())).toBe('200');
    const { receipts, ots_anchors } = await server.get(`/api/receipts/${envelope.id}`);
    expect([receipts.map(({ signer_name }) => signer_name), ots_anchors.length]).toEqual([
      ['Test Signer', 'Second Signer'],
      2,
    ]);
  });
});

describe('the records', () => {
  it('find signed envelopes by either hash, at once', async () => {
    const unsigned = await after('verify');
    const signed = await after('finalize', { hash: unsigned.hash });
    for (const hash of [signed.hash, signed.finalHash]) {
      expect((await server.get(`/api/verify?document_sha256=${hash}`)).matches).toMatchObject([
        { id: signed.id, status: 'finalized' },
      ]);
    }
  });

  it('hold a chain that anyone can recompute', async () => {
    const { events, chain, attested_audit_chain_head_hash } = await (
      await after('finalize')
    ).audit();
    expect(chain).toMatchObject({ valid: true, head_match: true, event_count: 6 });
    expect(attested_audit_chain_head_hash).toBe(events[4].event_hash);
    events.forEach(({ id, seq, created_at, event_hash, ...hashed }, i) => {
      expect([sha256(canonical(hashed)), hashed.prev_event_hash, seq]).toEqual([
        event_hash,
        events[i - 1]?.event_hash ?? null,
        i + 1,
      ]);
    });
  });

  it('show an event that was edited in the database, which itself refuses edits', async () => {
    const envelope = await after('finalize');
    const code = envelope.answers.sign.verification_code;
    const edit = `UPDATE events SET body = replace(body, '${code}', 'sf_fake') WHERE stream = '${envelope.id}'`;
    await expect(server.sql(edit)).rejects.toThrow('only be appended');
    await server.sql(`SET session_replication_role = replica; ${edit}`);
    expect((await envelope.audit()).chain).toMatchObject({
      valid: false,
      broken_at: 4,
      reason: 'hash_mismatch',
    });
  });

  it('hold no address, code or token in any table or log line', async () => {
    const envelope = await after('finalize', {
      extraHeaders: { referer: 'https://example.com/sign/secret-token' },
    });
    await server.get(`/api/receipts/${envelope.id}`);
    let dump = server.run.stderr;
    for (const { tablename } of await server.sql(
      "SELECT tablename FROM pg_tables WHERE schemaname = 'public'",
    )) {
      dump += JSON.stringify(await server.sql(`SELECT * FROM ${tablename}`));
    }
    expect(dump).toContain(envelope.id);
    for (const secret of [
      '@example.com',
      `"${envelope.code}`,
      'secret-token',
      envelope.answers.finalize.receipt_token,
    ])
      expect(dump).not.toContain(secret);
  });
});

describe('bad requests', () => {
  const valid = { document_sha256: randomHash(), session_pubkey_jwk: newKey().jwk };
  it.each([
    ['400 invalid_json', '{"a":'],
    ['400 invalid_json', '['.repeat(20_000) + ']'.repeat(20_000)],
    ['400 invalid_body', '[]'],
    ['400 invalid_document_sha256', { ...valid, document_sha256: 'A'.repeat(64) }],
    [
      '400 invalid_session_pubkey_jwk',
      { ...valid, session_pubkey_jwk: { ...valid.session_pubkey_jwk, d: 'secret' } },
    ],
    [
      '400 invalid_session_pubkey_jwk',
      { ...valid, session_pubkey_jwk: { ...valid.session_pubkey_jwk, x: 'A'.repeat(43) } },
    ],
    ['413 body_too_large', { ...valid, padding: 'x'.repeat(70_000) }],
    ['415 pdf_not_accepted', `%PDF-1.7${'x'.repeat(3_000_000)}`],
  ])('get %s and append nothing (%#)', async (expected, body) => {
    const count = () => server.sql("SELECT count(*) FROM events WHERE stream LIKE 'env%'");
    const before = await count();
    expect(await outcome(server.request('/api/envelopes', { body }))).toBe(expected);
    expect(await count()).toEqual(before);
  });

  it.each([
    ['/api/envelopes/nonsense/audit', '400 invalid_envelope_id'],
    [`/api/envelopes/env_${'0'.repeat(32)}/audit`, '404 envelope_not_found'],
    ['/api/receipts/%ff', '400 invalid_url'],
    ['/api/verify', '400 invalid_document_sha256'],
    ['/api/nothing', '404 not_found'],
  ])('answer %s with %s', async (path, expected) =>
    expect(await outcome(server.request(path))).toBe(expected),
  );
});
