import { mergeOts, readOtsAnswer, readOtsFile, sha256, writeOtsFile } from '@freesign/crypto';
import fc from 'fast-check';
import { appendAndHash, blockWith, inBlock, pendingAt } from '../../../test/support/bitcoin.ts';
import { mutated, mutations } from '../../../test/support/mutations.ts';
import { checkOts, readBlockHeader } from './index.ts';

const digest = sha256('document');
const { operations, result } = appendAndHash(digest, 'neighbour');
const answer = (attestation) => readOtsAnswer(Buffer.concat([operations, attestation]), digest);
const proof = writeOtsFile(
  mergeOts(answer(pendingAt('https://calendar.example')), answer(inBlock(900))),
);
const header = readBlockHeader(blockWith(result).header);
const otherHeader = readBlockHeader(Buffer.from(`${blockWith(digest).header.toString('hex')}\r\n`));

it.each([
  ['info', proof, digest, []],
  ['ok', proof, digest, [otherHeader, header]],
  ['warn', proof, digest, [otherHeader]],
  ['fail', proof, digest, [{ ...otherHeader, height: 900 }]],
  ['fail', proof, sha256('other'), [header]],
  ['info', writeOtsFile(answer(pendingAt('https://calendar.example'))), digest, [header]],
])('is %s (%#)', (state, ...parameters) => expect(checkOts(...parameters).check.state).toBe(state));

it('confirms a mutated proof only where it leads to the block, and writes it back', () => {
  const property = fc.property(mutations, (edits) => {
    const bytes = mutated(proof, edits);
    if (checkOts(bytes, digest, [header]).check.state !== 'ok') return;
    expect(bytes.includes('neighbour')).toBe(true);
    expect(checkOts(writeOtsFile(readOtsFile(bytes)), digest, [header]).check.state).toBe('ok');
  });
  fc.assert(property, { numRuns: 3000 });
});
