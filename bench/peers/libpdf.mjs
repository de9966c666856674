import { readFileSync, writeFileSync } from 'node:fs';
import { P12Signer, PDF } from '@libpdf/core';

const [input, output, key] = process.argv.slice(2);
const pdf = await PDF.load(readFileSync(input));
writeFileSync(
  output,
  (await pdf.sign({ signer: await P12Signer.create(readFileSync(key), 'peer') })).bytes,
  {
    flag: 'wx',
  },
);
