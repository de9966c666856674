import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256Hex } from '@freesign/crypto';
import { downloadList, EU_SOURCE, updateTrustedLists } from '@freesign/trust';
import { ListFile } from '../../libs/trust/src/list-file.ts';
import { CORPUS } from '../support/files.ts';
import { startService } from '../support/stand-ins.ts';

const real = (name) => readFileSync(join(CORPUS, 'trust', name));

it("goes from the built-in anchors through the real list of lists to Belgium's", async () => {
  const files = { '/eu-lotl.xml': real('eu-lotl.xml'), '/tsl-be-v6.xml': real('tsl-be-v6.xml') };
  const { url, calls } = await startService((path) => files[path] ?? 404);
  // Every address is led to loopback.
  const download = (address) => downloadList(`${url}/${address.split('/').pop()}`);
  const { lists, failures, list_of_lists } = await updateTrustedLists({
    source: EU_SOURCE,
    download,
    now: new Date('2026-07-01'),
  });
  expect([list_of_lists.sequence, failures.length, calls.length]).toEqual([388, 30, 32]);
  expect(lists).toMatchObject([{ country: 'BE', sequence: 81 }]);
  const root = lists[0].services.find(({ name }) => name === 'CN=Belgium Root CA, C=BE');
  const statuses = lists[0].services.flatMap(({ history }) => history.map(({ status }) => status));
  expect(statuses).not.toContain('unknown');
  expect(root.provider).toBe('Certipost n.v./s.a.');
  expect(root.history.map(({ status }) => status)).toEqual([
    'withdrawn',
    'granted',
    'undersupervision',
  ]);
});

it('finds a real pivot signed by a certificate that the one before names', async () => {
  const earlier = await ListFile.parse(real('eu-lotl-pivot-335.xml'));
  const later = await ListFile.parse(real('eu-lotl-pivot-341.xml'));
  const { certificates } = earlier.pointers.find(({ isListOfLists }) => isListOfLists);
  const digests = certificates.map((der) => sha256Hex(der));
  await expect(later.checkSignedBy({ digests })).resolves.toEqual(new Date('2027-11-17T10:11:46Z'));
});
