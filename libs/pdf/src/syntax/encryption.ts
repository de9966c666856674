import { concat, FreeSignError, randomBytes, utf8 } from '@freesign/crypto';
import { cbc } from '@noble/ciphers/aes.js';
import { md5 } from '@noble/hashes/legacy.js';
import { Dict, nameOf, numberOf, PdfString, type Ref } from './objects.ts';
import { rc4, unlock, type Unlocked } from './password.ts';

/** The kinds of data for which a file can name different ciphers. */
export type Protected = 'string' | 'stream' | 'attachment' | 'metadata';

const METHODS = ['None', 'V2', 'AESV2', 'AESV3'];

const unsupported = (): FreeSignError =>
  new FreeSignError(
    'pdf_encryption_unsupported',
    'This PDF is encrypted in an unknown way. Save an unprotected copy.',
  );

/**
 * A file's encryption, opened with a password. New objects are encrypted exactly as the existing
 * ones are.
 */
export class Encryption {
  private constructor(
    private readonly unlocked: Unlocked,
    private readonly methods: Record<Protected, string>,
    private readonly permissions: number,
    private readonly revision: number,
  ) {}

  /** `settings` is the /Encrypt dictionary with every reference resolved. */
  static open(settings: Dict, fileId: Uint8Array, password: string): Encryption {
    if (nameOf(settings.get('Filter')) !== 'Standard') {
      const message =
        'This PDF is encrypted to a certificate, not with a password. Ask for a copy without that.';
      throw settings.has('SubFilter')
        ? new FreeSignError('pdf_certificate_encrypted', message)
        : unsupported();
    }
    const number = (key: string, fallback: number): number =>
      numberOf(settings.get(key)) ?? fallback;
    const bytes = (key: string): Uint8Array => {
      const value = settings.get(key);
      return value instanceof PdfString ? value.bytes : new Uint8Array();
    };
    const version = number('V', 0);
    const revision = number('R', 0);
    const permissions = number('P', 0) | 0;
    const keyLength = keyLengthOf(version, number('Length', 40));
    if (
      ![1, 2, 4, 5].includes(version) ||
      revision < 2 ||
      revision > 6 ||
      keyLength < 5 ||
      keyLength > 16
    ) {
      throw unsupported();
    }
    const encryptsMetadata = settings.get('EncryptMetadata') !== false;
    const secrets = {
      owner: bytes('O'),
      user: bytes('U'),
      ownerKey: bytes('OE'),
      userKey: bytes('UE'),
    };
    const parameters = { revision, keyLength, permissions, encryptsMetadata, fileId, ...secrets };
    const unlocked = unlock(parameters, password);
    if (!unlocked) {
      throw password
        ? new FreeSignError('pdf_password_wrong', 'That password does not open this PDF.')
        : new FreeSignError('pdf_password_required', 'This PDF needs its password to open.');
    }
    const method = (key: string): string =>
      version < 4 ? 'V2' : methodOf(settings, key, unlocked.key);
    const methods = {
      string: method('StrF'),
      stream: method('StmF'),
      attachment: method(settings.has('EFF') ? 'EFF' : 'StmF'),
      metadata: encryptsMetadata || version < 4 ? method('StmF') : 'None',
    };
    return new Encryption(unlocked, methods, permissions, revision);
  }

  private allows(bit: number): boolean {
    return this.unlocked.isOwner || (this.permissions & (1 << (bit - 1))) !== 0;
  }

  /** It was opened with a password that is not for those who may only read and sign it. */
  get isOpenedAsOwnerOnly(): boolean {
    return !this.unlocked.isUser;
  }

  get allowsSigning(): boolean {
    return this.allows(6) || (this.revision >= 3 && this.allows(9));
  }

  get allowsChanges(): boolean {
    return this.allows(4) && this.allows(6);
  }

  encrypt(kind: Protected, owner: Ref, data: Uint8Array): Uint8Array {
    const method = this.methods[kind];
    if (method === 'None') return data;
    if (method === 'V2') return rc4(this.keyFor(owner, method), data);
    const iv = randomBytes(16);
    return concat([iv, cbc(this.keyFor(owner, method), iv).encrypt(data)]);
  }

  decrypt(kind: Protected, owner: Ref, data: Uint8Array): Uint8Array {
    const method = this.methods[kind];
    if (!method.startsWith('AES')) return this.encrypt(kind, owner, data);
    if (data.length < 32) return new Uint8Array();
    // Viewers forgive a ragged end and wrong padding, so this must too.
    const cipher = cbc(this.keyFor(owner, method), data.subarray(0, 16), { disablePadding: true });
    const padded = cipher.decrypt(data.subarray(16, data.length - (data.length % 16)));
    const padding = padded.at(-1) ?? 0;
    return padding <= 16 ? padded.subarray(0, padded.length - padding) : padded;
  }

  private keyFor({ number, generation }: Ref, method: string): Uint8Array {
    const { key } = this.unlocked;
    if (method === 'AESV3') return key;
    const owner = Uint8Array.of(number, number >> 8, number >> 16, generation, generation >> 8);
    return md5(concat([key, owner, utf8(method === 'AESV2' ? 'sAlT' : '')])).subarray(
      0,
      key.length + 5,
    );
  }
}

/** In bytes. Only version 2 lets the file choose. */
function keyLengthOf(version: number, statedBits: number): number {
  if (version >= 4) return 16;
  return version === 2 ? statedBits / 8 : 5;
}

function methodOf(settings: Dict, entry: string, key: Uint8Array): string {
  const filters = settings.get('CF');
  const filter =
    filters instanceof Dict ? filters.get(nameOf(settings.get(entry)) ?? 'Identity') : null;
  const method = (filter instanceof Dict && nameOf(filter.get('CFM'))) || 'None';
  if (!METHODS.includes(method) || (method === 'AESV3' && key.length !== 32)) throw unsupported();
  return method;
}
