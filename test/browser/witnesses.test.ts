import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { choose, expectAccessible, PHONE, useBrowser } from '../support/browser.ts';
import { newFolder, saved } from '../support/files.ts';
import { startLitewitness } from '../support/litewitness.ts';
import { simplePdf } from '../support/pdfs.ts';
import { eventually, freesign, useServer } from '../support/server.ts';
import { signWithCommand } from '../support/signing.ts';

let witness, pdf, bundle;
const server = useServer(async () => {
  witness = await startLitewitness();
  await witness.stop();
  return { WITNESSES: witness.setting };
});
const open = useBrowser(server);

beforeAll(async () => {
  await witness.addLog(await server.get('/checkpoint.vkey'));
  await witness.start();
  pdf = (await signWithCommand(server, saved(simplePdf()))).out;
  const checkpoint = await eventually(async () => {
    const { status, body } = await server.request('/api/transparency/entry/1/checkpoint');
    return status === 200 && body;
  }, 60);
  bundle = { ...JSON.parse(readFileSync(pdf.replace('.pdf', '.proof.json'), 'utf8')), checkpoint };
});

const fileOf = (json) => saved(JSON.stringify(json));

it("says on the page what a real witness's cosignature adds, and what it does not", async () => {
  const page = await open('/verify', PHONE);
  await choose(page, pdf);
  await page.getByText('Add a proof bundle').click();
  async function tileFor(json, state) {
    await page.getByTestId('bundle-file-input').setInputFiles(fileOf(json));
    const tiles = page.getByTestId('proof-card').locator(`[data-state="${state}"]`);
    return tiles.filter({ hasText: 'Witnesses' }).innerText();
  }

  expect(await tileFor({ ...bundle, checkpoint: undefined }, 'info')).toContain('service alone');
  expect(await page.getByTestId('witness-limits').count()).toBe(0);

  const words = await tileFor(bundle, 'ok');
  expect(words).toContain('“witness.example” had cosigned');
  expect(words).not.toContain('Only the bundle');
  expect(await page.getByTestId('witness-limits').innerText()).toContain('someone else runs them');
  await expectAccessible(page, 'a witnessed bundle');

  const checkpoint = { ...bundle.checkpoint, leaf_index: 1 };
  expect(await tileFor({ ...bundle, checkpoint }, 'fail')).toContain('does not lead');
});

it('satisfies --witness in `verify` and in `audit --log`', async () => {
  const named = ['--witness', witness.setting];
  const state = ['--state', join(newFolder(), 'state.json')];
  const runs = [
    await freesign(['verify', pdf, '--bundle', fileOf(bundle), ...named]),
    await freesign(['audit', '--log', '--server', server.url, ...state, ...named]),
  ];
  for (const run of runs)
    expect(run).toMatchObject({ status: 0, stdout: expect.stringMatching(/example”.* cosigned/) });
});
