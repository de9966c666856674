import * as pkijs from 'pkijs';
import { unshared, utf8 } from './bytes.ts';
import { readCertificate, type Certificate } from './certificate.ts';
import { FreeSignError } from './errors.ts';

/** The certificates, and the key as PKCS#8 that is still encrypted under the password. */
export async function readPkcs12(
  file: Uint8Array,
  password: string,
): Promise<{ key: Uint8Array; certificates: Certificate[] }> {
  try {
    const secret = { password: Uint8Array.from(utf8(password)).buffer };
    const pfx = pkijs.PFX.fromBER(unshared(file));
    await pfx.parseInternalValues({ ...secret, checkIntegrity: false });
    const safe = pfx.parsedValue?.authenticatedSafe;
    if (!safe) throw new Error('It has no content.');
    await safe.parseInternalValues({ safeContents: safe.safeContents.map(() => secret) });
    const bags = (
      safe.parsedValue as { safeContents: { value: pkijs.SafeContents }[] }
    ).safeContents.flatMap(({ value }) => value.safeBags.map(({ bagValue }) => bagValue));
    const key = bags.find(
      (bag) => bag instanceof pkijs.PKCS8ShroudedKeyBag || bag instanceof pkijs.PrivateKeyInfo,
    );
    if (!key) throw new Error('It holds no private key.');
    const certificates = bags
      .filter((bag) => bag instanceof pkijs.CertBag)
      .map(({ certValue }) =>
        readCertificate(new Uint8Array((certValue as { getValue(): ArrayBuffer }).getValue())),
      );
    return { key: new Uint8Array(key.toSchema().toBER()), certificates };
  } catch (cause) {
    const advice = 'Check its password. If it uses RC2 or 3DES, export it again with AES.';
    throw new FreeSignError('invalid_pkcs12', `The PKCS#12 file cannot be opened. ${advice}`, {
      cause,
    });
  }
}
