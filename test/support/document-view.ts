import { build } from 'esbuild';
import { useBrowser } from './browser.ts';
import { simplePdf, stream } from './pdfs.ts';

const HTML =
  '<!doctype html><html lang="en"><title>Document</title><meta charset="utf-8">' +
  '<meta name="viewport" content="width=device-width, initial-scale=1">' +
  '<link rel="stylesheet" href="/harness/page.css"><main></main>' +
  '<script type="module" src="/harness/page.js"></script></html>';

/** Returns a way to show a PDF in document-harness.tsx, under the server's own content policy. */
export function useDocumentView(server) {
  const open = useBrowser(server);
  const files = { 'page.html': HTML };
  beforeAll(async () => {
    const { outputFiles } = await build({
      entryPoints: { page: 'test/support/document-harness.tsx' },
      external: ['/generated/*'],
      outdir: 'harness',
      format: 'esm',
      jsx: 'automatic',
      bundle: true,
      minify: true,
      write: false,
    });
    for (const { path, text } of outputFiles) files[path.split(/[/\\]/).at(-1)] = text;
  });
  return async (file, props = {}, device = {}) => {
    const page = await open('', device);
    const policy = (await fetch(server.url)).headers.get('content-security-policy');
    await page.route('**/harness/*', (route) => {
      const name = route.request().url().split('/').at(-1);
      const type = { html: 'text/html', css: 'text/css', js: 'text/javascript' }[
        name.split('.')[1]
      ];
      const headers = { 'content-security-policy': policy };
      return route.fulfill({ body: files[name] ?? file, contentType: type, headers });
    });
    await page.goto('/harness/page.html');
    await page.evaluate((all) => globalThis.show(all), props);
    await page.locator('[data-shown]').waitFor();
    return page;
  };
}

/** Pages that say "Sheet N". `entriesOf` adds to a page's dictionary, and `padding` to its size. */
export function manyPages(count, entriesOf = () => '', padding = 0) {
  const [objects, kids] = [{}, []];
  for (let page = 1; page <= count; page++) {
    kids.push(`${10 + page} 0 R`);
    objects[10 + page] =
      `<< /Type /Page /Parent 2 0 R /Contents ${10 + count + page} 0 R ${entriesOf(page)} >>`;
    objects[10 + count + page] = stream(
      `BT /F1 20 Tf 72 500 Td (Sheet ${page}) Tj ET${' '.repeat(padding)}`,
    );
  }
  objects[2] =
    `<< /Type /Pages /Kids [${kids.join(' ')}] /Count ${count} /MediaBox [0 0 595 842] ` +
    '/Resources << /Font << /F1 5 0 R >> >> >>';
  return simplePdf({ objects });
}

export const seenIn = (page) => page.evaluate(() => globalThis.seen);

/** Calls the view's handle. */
export const ask = (page, method, ...parameters) =>
  page.evaluate(([name, given]) => globalThis.view.current[name](...given), [method, parameters]);
