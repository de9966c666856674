import { choose, downloadPath, problemOn, signAsItIs, useBrowser } from '../support/browser.ts';
import { manifest, sampled } from '../support/files.ts';
import { expectPyHankoAccepts } from '../support/judges.ts';
import { useServer } from '../support/server.ts';

const server = useServer();
const open = useBrowser(server);

it('does with the unsigned files what their manifest expects', async () => {
  const page = await open();
  const signed = [];
  for (const { path, password, expect: expected } of sampled(manifest('unsigned'))) {
    await page.goto('/');
    await choose(page, path, password);
    if (expected === 'refused') {
      expect(await problemOn(page)).toMatch(/forbidden signing|encrypted to a certificate/);
      continue;
    }
    await page.locator('[data-shown]:not([data-shown="failed"])').waitFor();
    await signAsItIs(page, server);
    signed.push({ path: await downloadPath(page), password, original: path });
  }
  await expectPyHankoAccepts(server.caFile, signed);
}, 400_000);
