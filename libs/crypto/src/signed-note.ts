// A text with signature lines (c2sp.org/signed-note), and the witnesses' kind of line
// (c2sp.org/tlog-cosignature).
import { concat, fromBase64, fromHex, toBase64, toHex, utf8 } from './bytes.ts';
import { FreeSignError } from './errors.ts';
import { isKeyName, isSignatureOf, type NoteKey, type NoteSigner } from './note-key.ts';

/** Go's `sumdb/note` has the same limit. */
const MAX_SIGNATURES = 100;
const MAX_LENGTH = 1_000_000;
/** The last second of the year 9999, so that every time has an ISO form. */
const LATEST_TIME = 253_402_300_799n;
const TIME_BYTES = 8;

/** One signature line. Nothing is known of it until a key has checked it. */
export interface NoteSignature {
  readonly name: string;
  readonly keyId: string;
  readonly bytes: Uint8Array;
  /** As it is written, with its newline. */
  readonly line: string;
}

/** A note as it was read. To add a signature to a written note, append its `line`. */
export interface Note {
  /** What is signed, with its last newline. */
  readonly text: string;
  readonly signatures: readonly NoteSignature[];
}

/** What a note has of one key. `broken`: a line names the key, and the key did not make it. */
export type NoteVerdict =
  | { state: 'absent' | 'broken' }
  | {
      state: 'valid';
      line: string;
      /** When a witness cosigned, by its own clock. A log's signature has no time. */
      time: Date | undefined;
    };

const invalidNote = (problem: string): FreeSignError =>
  new FreeSignError('invalid_note', `This is not a signed note: ${problem}.`);

function mustBeNoteText(text: string): void {
  if (text.length > MAX_LENGTH) throw invalidNote('it is too long');
  // Half a surrogate pair has no UTF-8, so two texts would share one signature.
  if (/[^\n -\u{10ffff}]|\p{Cs}/u.test(text)) throw invalidNote('it holds a control character');
  if (!text.endsWith('\n')) throw invalidNote('its last line does not end');
}

function readSignatureLine(line: string): NoteSignature {
  const [, name = '', encoded = ''] = /^— ([^ ]+) ([^ ]+)$/.exec(line) ?? [];
  const bytes = base64OrNothing(encoded);
  if (!isKeyName(name) || bytes.length < 5) throw invalidNote('a signature line is malformed');
  return { name, keyId: toHex(bytes.subarray(0, 4)), bytes: bytes.subarray(4), line: `${line}\n` };
}

function base64OrNothing(encoded: string): Uint8Array {
  try {
    return fromBase64(encoded);
  } catch {
    return new Uint8Array();
  }
}

/** Reads signature lines alone, as a witness answers them. Throws `invalid_note`. */
export function readSignatureLines(lines: string): NoteSignature[] {
  mustBeNoteText(lines);
  const each = lines.slice(0, -1).split('\n');
  if (each.length > MAX_SIGNATURES)
    throw invalidNote(`it has more than ${MAX_SIGNATURES} signatures`);
  return each.map(readSignatureLine);
}

/** Splits a note into its text and its signatures, and checks none. Throws `invalid_note`. */
export function readNote(note: string): Note {
  mustBeNoteText(note);
  const gap = note.lastIndexOf('\n\n');
  if (gap < 0 || gap + 2 === note.length) throw invalidNote('it has no signatures');
  return { text: note.slice(0, gap + 1), signatures: readSignatureLines(note.slice(gap + 2)) };
}

const signatureLine = ({ name, id }: NoteKey, ...parts: Uint8Array[]): string =>
  `— ${name} ${toBase64(concat([fromHex(id), ...parts]))}\n`;

/** A whole note: the text, an empty line, and a log's signature. */
export function signNote(text: string, signer: NoteSigner): string {
  mustBeNoteText(text);
  return `${text}\n${signatureLine(signer.key, signer.sign(utf8(text)))}`;
}

const cosignedMessage = (text: string, seconds: bigint): Uint8Array =>
  utf8(`cosignature/v1\ntime ${seconds}\n${text}`);

/** A witness's signature line for a checkpoint's text. */
export function cosignatureLine(text: string, signer: NoteSigner, time: Date): string {
  const seconds = BigInt(Math.floor(time.getTime() / 1000));
  const stamp = new Uint8Array(TIME_BYTES);
  new DataView(stamp.buffer).setBigUint64(0, seconds);
  return signatureLine(signer.key, stamp, signer.sign(cosignedMessage(text, seconds)));
}

function checkLine(text: string, { bytes, line }: NoteSignature, key: NoteKey): NoteVerdict {
  const broken = { state: 'broken' } as const;
  if (key.kind === 'log')
    return isSignatureOf(key, utf8(text), bytes)
      ? { state: 'valid', line, time: undefined }
      : broken;
  if (bytes.length < TIME_BYTES) return broken;
  const seconds = new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0);
  // Zero stands for no time, which a witness may not give for a checkpoint (c2sp.org/tlog-witness).
  if (seconds === 0n || seconds > LATEST_TIME) return broken;
  if (!isSignatureOf(key, cosignedMessage(text, seconds), bytes.subarray(TIME_BYTES)))
    return broken;
  return { state: 'valid', line, time: new Date(Number(seconds) * 1000) };
}

/** Checks every line that names this key, a log's or a witness's. Other lines count for nothing. */
export function verifyNote({ text, signatures }: Note, key: NoteKey): NoteVerdict {
  const verdicts = signatures
    .filter(({ name, keyId }) => name === key.name && keyId === key.id)
    .map((signature) => checkLine(text, signature, key));
  return verdicts.find(({ state }) => state === 'broken') ?? verdicts[0] ?? { state: 'absent' };
}
