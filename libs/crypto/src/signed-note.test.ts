import {
  cosignatureLine,
  noteSigner,
  readNote,
  readVerifierKey,
  readWitness,
  sha256,
  signNote,
  toBase64,
  verifyNote,
} from './index.ts';

const log = noteSigner('sign.example/log', sha256('log'));
const witness = noteSigner('me@witness.example', sha256('witness'), 'witness');
const TEXT = 'One line.\n\nAnother, after an empty one: é.\n';
const TIME = new Date('2026-03-04T05:06:07Z');
const signed = signNote(TEXT, log);
const cosigned = signed + cosignatureLine(TEXT, witness, TIME);
const stateOf = (note, { key }) => verifyNote(readNote(note), key).state;

function vkeyOf(type, publicKey) {
  const typed = Buffer.from([type, ...publicKey]);
  const id = Buffer.from(sha256(Buffer.concat([Buffer.from('name\n'), typed])));
  return `name+${id.toString('hex', 0, 4)}+${toBase64(typed)}`;
}

describe('a verifier key', () => {
  it('is read back, also where its base64 holds a plus sign', () => {
    const keys = Array.from({ length: 8 }, (_, i) => noteSigner('a', sha256(`${i}`)).key);
    expect(keys.some(({ vkey }) => vkey.split('+').length > 3)).toBe(true);
    for (const { vkey } of keys) expect(readVerifierKey(vkey).vkey).toBe(vkey);
  });

  it("is a witness's with or without an address, and under either type", () => {
    const { vkey } = witness.key;
    const asLog = noteSigner(witness.key.name, sha256('witness')).key.vkey;
    expect(readWitness(` ${vkey}\n`)).toMatchObject({ key: { vkey }, url: undefined });
    expect(readWitness(`${asLog}@https://u@w.example/a+b`)).toMatchObject({
      key: { vkey },
      url: 'https://u@w.example/a+b',
    });
  });

  it.each([
    ['', 'NAME+ID+KEY'],
    ['https://witness.example', 'NAME+ID+KEY'],
    [log.key.vkey.slice(0, -1), 'NAME+ID+KEY'],
    [log.key.vkey.slice(0, -4), 'Copy it again'],
    [`x${log.key.vkey}`, 'Copy it again'],
    [`two ${log.key.vkey}`, 'one word'],
    [`PRIVATE+KEY+${log.key.vkey}`, 'private key'],
    [vkeyOf(6, log.key.publicKey), 'not an Ed25519 key'],
    [vkeyOf(4, [1, ...Array(31).fill(0)]), 'no usable'],
    [vkeyOf(4, [1, 2, 3]), 'no usable'],
  ])('is refused with the cause (%#)', (text, cause) => {
    expect(() => readWitness(text)).toThrow(cause);
  });
});

describe('a note', () => {
  it('holds under its signers, and gives the time of a cosignature', () => {
    const note = readNote(cosigned);
    expect(note.text).toBe(TEXT);
    expect(verifyNote(note, log.key)).toMatchObject({ state: 'valid', time: undefined });
    expect(verifyNote(note, witness.key)).toMatchObject({ state: 'valid', time: TIME });
  });

  it('has nothing of another key under the same name', () => {
    expect(stateOf(cosigned, noteSigner(witness.key.name, sha256('x'), 'witness'))).toBe('absent');
    expect(stateOf(cosigned, { key: readWitness(log.key.vkey).key })).toBe('absent');
  });

  it('is broken by another text, and by one bad line beside a good one', () => {
    for (const signer of [log, witness])
      expect(stateOf(cosigned.replace('One', 'Two'), signer)).toBe('broken');
    expect(stateOf(cosigned + cosignatureLine('x\n', witness, TIME), witness)).toBe('broken');
  });

  it('is broken by another time, a time beyond any calendar, or a cosignature cut short', () => {
    const bytes = Buffer.from(cosigned.trim().split(' ').at(-1), 'base64');
    const changed = [bytes.with(11, 0), bytes.with(4, 255), bytes.subarray(0, 6)];
    for (const each of changed)
      expect(stateOf(`${signed}— ${witness.key.name} ${toBase64(each)}\n`, witness)).toBe('broken');
  });

  it('is broken by a cosignature without a time', () => {
    expect(stateOf(signed + cosignatureLine(TEXT, witness, new Date(0)), witness)).toBe('broken');
  });

  it("holds beside sixteen lines of ML-DSA-44's size, under the witness's name", () => {
    const line = `— ${witness.key.name} ${toBase64(new Uint8Array(4 + 8 + 2420))}\n`;
    expect(stateOf(cosigned + line.repeat(16), witness)).toBe('valid');
  });

  it.each([
    [signed.replace('=\n', '\n'), 'malformed'],
    [`${signed}— name AAAA-_AA\n`, 'malformed'],
    ['one\n', 'no signatures'],
    ['one\n\n', 'no signatures'],
    [signed.trimEnd(), 'does not end'],
    [signed.replaceAll('\n', '\r\n'), 'control character'],
    [`\ud800${signed}`, 'control character'],
    [signed.replace('—', '-'), 'malformed'],
    [`${signed}— name AAAA\n`, 'malformed'],
    [signed + '— name AAAAAAAA\n'.repeat(100), 'more than 100'],
    ['a'.repeat(1e6) + signed, 'too long'],
  ])('is refused where it is malformed (%#)', (note, cause) => {
    expect(() => readNote(note)).toThrow(cause);
  });
});
