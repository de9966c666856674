// Our answers about other vendors' files, beside those of the European Commission's validator.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readNationalList, TRUSTED_LISTS_FORMAT } from '@freesign/trust';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import { dss, profileOfLevel } from '../support/dss.ts';
import { CORPUS, manifest, sampled } from '../support/files.ts';

const LIST = join(CORPUS, 'trust/tsl-be-v6.xml');
const ID_CARD = join(CORPUS, 'trust/belgian-id-card.pdf');
/** By file and field: our level, where it is not that of DSS. */
const DIFFERING = {
  // DSS finds revocation data for its whole chain, and we do not.
  'polysys-rsa-and-ecdsa-ber.pdf Signature-20191101-155347': 'PAdES-B-T',
  // DSS calls it T, although the signature holds revocation data for both chains.
  'acrobat-pro-sha1-timestamp.pdf Signature2': 'PKCS7-LT',
  // DSS counts a document timestamp that does not hold.
  'lta-doc-timestamp-wrong-imprint.pdf Signature1': 'PAdES-B-LT',
};
// DSS takes long over these 25 signatures. It calls the first LT and we T, for want of a root.
const files = sampled(manifest('signed').filter(({ file }) => file !== 'dss-25-signatures.pdf'));

it('gives every intact signature the level that DSS does', async () => {
  const verdicts = await dss(files);
  const [ours, theirs] = [[], []];
  for (const [i, { file, path, password }] of files.entries()) {
    const { signatures } = await verifyPdf(bytesSource(readFileSync(path)), { password });
    for (const { field, level, intact } of verdicts[i].signatures) {
      const own = signatures.find((signature) => signature.field === field);
      if (!intact || !own?.intact) continue;
      ours.push([file, field, own.profile]);
      theirs.push([file, field, DIFFERING[`${file} ${field}`] ?? profileOfLevel(level)]);
    }
  }
  expect(ours.length).toBeGreaterThan(files.length / 2);
  expect(ours).toEqual(theirs);
});

it("finds the service that DSS finds for a Belgian identity card, in Belgium's list", async () => {
  const lists = [await readNationalList(readFileSync(LIST))];
  const [[{ signatures }], report] = await Promise.all([
    dss([ID_CARD], { list: LIST }),
    verifyPdf(bytesSource(readFileSync(ID_CARD)), {
      trustedLists: { format: TRUSTED_LISTS_FORMAT, lists },
    }),
  ]);
  const [{ trust_list, profile, timestamp_trust_list }] = report.signatures;
  const [{ services, level, timestamps }] = signatures;
  expect(trust_list).toMatchObject({ country: 'BE', status: 'granted', type: 'CA/QC' });
  expect(services).toEqual([
    {
      names: expect.arrayContaining([trust_list.service]),
      status: expect.stringMatching(/\/granted$/),
      type: expect.stringMatching(/\/CA\/QC$/),
    },
  ]);
  expect([timestamp_trust_list, timestamps[0].services]).toEqual([null, []]);
  expect(profile).toBe(profileOfLevel(level));
});
