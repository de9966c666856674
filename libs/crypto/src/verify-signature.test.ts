import * as nodeCrypto from 'node:crypto';
import { jest } from '@jest/globals';
import * as der from './der.ts';
import { OID } from './oids.ts';

const { constants, generateKeyPairSync, sign } = nodeCrypto;
const MESSAGE = Buffer.from('what was signed');
const HASH_IDS = { sha1: '1.3.14.3.2.26', sha256: OID.sha256 };

const spkiOf = ({ publicKey }) => publicKey.export({ type: 'spki', format: 'der' });
const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });
const ec = (namedCurve) => generateKeyPairSync('ec', { namedCurve });

function made(keys, oid, hash, options = {}, parameters = undefined) {
  const signature = sign(hash, MESSAGE, { key: keys.privateKey, ...options });
  return { spki: spkiOf(keys), oid, parameters, signature };
}

function pss(keys, maskHash, statedSalt = der.integer(32)) {
  const id = (hash) => der.sequence(der.oid(HASH_IDS[hash]), der.NULL);
  const parameters = der.sequence(
    der.context(0, id('sha256')),
    der.context(1, der.sequence(der.oid('1.2.840.113549.1.1.8'), id(maskHash))),
    der.context(2, statedSalt),
  );
  const options = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };
  return made(keys, OID.rsaPss, 'sha256', options, parameters);
}

const pssKey = (mgf1HashAlgorithm) =>
  generateKeyPairSync('rsa-pss', {
    modulusLength: 1024,
    hashAlgorithm: 'sha256',
    mgf1HashAlgorithm,
  });

function underCompressedPoint() {
  const whole = made(ec('P-256'), OID.ecdsaWithSha256, 'sha256');
  const point = nodeCrypto.ECDH.convertKey(
    whole.spki.subarray(-65),
    'prime256v1',
    null,
    null,
    'compressed',
  );
  const algorithm = der.sequence(der.oid(OID.ecPublicKey), der.oid(OID.p256));
  return { ...whole, spki: der.sequence(algorithm, der.bits(point)) };
}

const BOTH = ['Node', 'WebCrypto'];
const oddSized = generateKeyPairSync('rsa', { modulusLength: 1031 });
const dsa = generateKeyPairSync('dsa', { modulusLength: 1024, divisorLength: 160 });
const DSA_WITH_SHA256 = '2.16.840.1.101.3.4.3.2';
const RSA_WITH_RIPEMD160 = '1.3.36.3.3.1.2';
const plain = { dsaEncoding: 'ieee-p1363' };

// Each with the runtimes that check it themselves. The others leave it to a library.
const GOOD = [
  ['RSA', BOTH, made(rsa, OID.rsaWithSha256, 'sha256')],
  ['RSA with SHA-1', BOTH, made(rsa, '1.2.840.113549.1.1.5', 'sha1')],
  ['RSA with SHA-224', ['Node'], made(rsa, '1.2.840.113549.1.1.14', 'sha224')],
  ['RSA with SHA-3', ['Node'], made(rsa, '2.16.840.1.101.3.4.3.14', 'sha3-256')],
  ['RSA of an odd size', [], made(oddSized, OID.rsaWithSha256, 'sha256')],
  ['RSA with RIPEMD-160', ['Node'], made(rsa, RSA_WITH_RIPEMD160, 'ripemd160')],
  ['DSA with SHA-1', [], made(dsa, '1.2.840.10040.4.3', 'sha1')],
  ['DSA with SHA-256', [], made(dsa, DSA_WITH_SHA256, 'sha256')],
  ['PSS', BOTH, pss(rsa, 'sha256')],
  ['PSS under a key marked for it', BOTH, pss(pssKey('sha256'), 'sha256')],
  ['PSS with another mask hash', [], pss(pssKey('sha1'), 'sha1')],
  ['P-256', BOTH, made(ec('P-256'), OID.ecdsaWithSha256, 'sha256')],
  ['P-256 with SHA-512', BOTH, made(ec('P-256'), '1.2.840.10045.4.3.4', 'sha512')],
  ['P-256 with SHA-3', ['Node'], made(ec('P-256'), '2.16.840.1.101.3.4.3.10', 'sha3-256')],
  ['P-256 under a compressed point', BOTH, underCompressedPoint()],
  ['P-384', BOTH, made(ec('P-384'), '1.2.840.10045.4.3.3', 'sha384')],
  ['P-521', BOTH, made(ec('P-521'), '1.2.840.10045.4.3.4', 'sha512')],
  ['plain ECDSA', BOTH, made(ec('P-256'), '0.4.0.127.0.7.1.1.4.1.3', 'sha256', plain)],
  ['Brainpool', ['Node'], made(ec('brainpoolP256r1'), OID.ecdsaWithSha256, 'sha256')],
  ['Ed25519', BOTH, made(generateKeyPairSync('ed25519'), '1.3.101.112', null)],
  ['Ed448', BOTH, made(generateKeyPairSync('ed448'), '1.3.101.113', null)],
];

function withoutNullParameters() {
  const digest = nodeCrypto.hash('sha256', MESSAGE, 'buffer');
  const info = der.sequence(der.sequence(der.oid(OID.sha256)), der.octets(digest));
  const signature = nodeCrypto.privateEncrypt(rsa.privateKey, info);
  return { spki: spkiOf(rsa), oid: OID.rsaWithSha256, signature };
}

function underNeutralPoint() {
  const point = Buffer.alloc(32).fill(1, 0, 1);
  const spki = der.sequence(der.sequence(der.oid('1.3.101.112')), der.bits(point));
  return { spki, oid: '1.3.101.112', signature: Buffer.concat([point, Buffer.alloc(32)]) };
}

const BAD = [
  ['DSA whose value is not DER', made(dsa, DSA_WITH_SHA256, 'sha256', plain)],
  ['DSA under a key of another kind', made(ec('P-256'), DSA_WITH_SHA256, 'sha256')],
  ['SHA-1 that is called RIPEMD-160', made(rsa, RSA_WITH_RIPEMD160, 'sha1')],
  ['a DigestInfo without NULL parameters', withoutNullParameters()],
  ['PSS with a misstated salt length', pss(rsa, 'sha256', der.integer(20))],
  ['PSS with a negative salt length', pss(rsa, 'sha256', der.tagged(2, Uint8Array.of(0xfe)))],
  ['Ed25519 under a key of small order', underNeutralPoint()],
];

describe.each([...BOTH, 'a runtime that refuses every key'])('in %s', (runtime) => {
  let holds;
  let runtimeAnswers;

  beforeAll(async () => {
    jest.resetModules();
    const verify = (...parameters) => {
      const answer = nodeCrypto.verify(...parameters);
      runtimeAnswers.push(answer);
      return answer;
    };
    jest.unstable_mockModule('./native.ts', () => ({
      nodeCrypto: runtime === 'Node' ? { ...nodeCrypto, verify } : undefined,
      NodeBuffer: undefined,
    }));
    const webVerify = crypto.subtle.verify.bind(crypto.subtle);
    jest.spyOn(crypto.subtle, 'verify').mockImplementation(async (...parameters) => {
      const answer = await webVerify(...parameters);
      runtimeAnswers.push(answer);
      return answer;
    });
    if (!BOTH.includes(runtime))
      jest.spyOn(crypto.subtle, 'importKey').mockRejectedValue(new Error('Not supported.'));

    const { verifySignature } = await import('./verify-signature.ts');
    const { readBer } = await import('./asn1.ts');
    holds = async ({ spki, oid, parameters, signature }, toBeSigned = MESSAGE) => {
      const algorithm = { oid, parameters: parameters && readBer(parameters) };
      return (await verifySignature(spki, { toBeSigned, signature, algorithm })).holds;
    };
  });
  beforeEach(() => {
    runtimeAnswers = [];
  });
  afterAll(() => jest.restoreAllMocks());

  it.each(GOOD)('accepts %s over its own message only', async (_, checkedBy, signed) => {
    expect(await holds(signed)).toBe(true);
    expect(await holds(signed, Buffer.from('something else'))).toBe(false);
    expect(runtimeAnswers).toEqual(checkedBy.includes(runtime) ? [true, false] : []);
    expect(await holds({ ...signed, signature: signed.signature.subarray(0, -1) })).toBe(false);
  });

  it.each(BAD)('refuses %s', async (_, signed) => {
    expect(await holds(signed)).toBe(false);
  });
});
