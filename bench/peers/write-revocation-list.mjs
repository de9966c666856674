// Writes a signed PDF with 3 MB of its issuer's revocation list to the path that it is given.
import { writeFileSync } from 'node:fs';
import { issueCrl, randomSerial } from '@freesign/crypto';
import { newAuthority, signedForm, year } from '../../test/support/forgery.ts';
import { formPdf, objectText, stream, updated } from '../../test/support/pdfs.ts';

const authority = await newAuthority();
const pdf = await signedForm(formPdf(), await authority.issue({ commonName: 'Signer' }));
const revoked = Array.from({ length: 86_000 }, () => ({
  serial: randomSerial(),
  at: year(2019),
}));
const list = await issueCrl(authority.issuer, year(2020), year(2099), revoked);
const objects = {
  1: objectText(pdf, 1).replace('/Type', '/DSS << /CRLs [30 0 R] >> /Type'),
  30: stream(Buffer.from(list).toString('latin1')),
};
writeFileSync(process.argv[2], updated(pdf, objects));
