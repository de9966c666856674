import { bytesSource, openSignable, prepareSignature, Typesetter } from '@freesign/pdf';
import { fonts } from './files.ts';

export const typesetter = new Typesetter(fonts);

export const STAMP = {
  name: 'Ada Quigley',
  mark: { kind: 'typed' },
  captions: ['Ada Quigley', 'ada@example.org', 'Signed 2030-01-02 03:04 UTC'],
  qrUrl: 'https://sign.example.org/verify/0123456789abcdef0123456789abcdef',
};

/** A file as it looks once it is signed. The signature's CMS is left empty. */
export async function stamped(bytes, target, stamp = {}, password = undefined) {
  const plan = {
    target,
    stamp: { ...STAMP, ...stamp },
    subFilter: 'adbe.pkcs7.detached',
    signedAt: new Date(0),
    details: { name: STAMP.name, reason: '', location: '', contact: '' },
    certificate: {
      title: 'Certificate of Completion',
      subtitle: 'Signed electronically',
      qrUrl: STAMP.qrUrl,
      sections: [{ heading: 'Document', rows: [['Title', 'Lease']] }],
      footnote: '',
    },
    receiptFiles: [],
  };
  const signable = await openSignable(bytesSource(bytes), password);
  return Buffer.concat([bytes, (await prepareSignature(signable, plan, typesetter)).bytes]);
}

/** The greys of a rendered page that lie inside a box. */
export function greysOf({ width, height, pixels }, box) {
  const [left, right] = [box.x, box.x + box.width].map((x) => Math.round(x * width));
  const [top, bottom] = [box.y, box.y + box.height].map((y) => Math.round(y * height));
  const rows = [];
  for (let y = top; y < bottom; y++)
    rows.push(pixels.subarray(y * width + left, y * width + right));
  return Buffer.concat(rows);
}
