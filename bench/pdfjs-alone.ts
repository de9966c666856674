import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { brotliCompressSync } from 'node:zlib';

const BUILD = 'node_modules/pdfjs-dist/legacy/build';

/** Serves the baseline's page with the same compression as ours, for as long as `work` runs. */
export async function withPdfJsAlone<Result>(
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const files = new Map(
    Object.entries({
      '/': 'bench/peers/pdfjs-page.html',
      '/pdf.min.mjs': `${BUILD}/pdf.min.mjs`,
      '/pdf.worker.min.mjs': `${BUILD}/pdf.worker.min.mjs`,
    }).map(([path, file]) => [path, brotliCompressSync(readFileSync(file))]),
  );
  const server = createServer(({ url = '' }, response) => {
    const body = files.get(url);
    const type = url === '/' ? 'text/html' : 'text/javascript';
    if (body) response.writeHead(200, { 'content-type': type, 'content-encoding': 'br' }).end(body);
    else response.writeHead(404).end();
  }).listen(0, 'localhost');
  await once(server, 'listening');
  try {
    return await work(`http://localhost:${(server.address() as AddressInfo).port}`);
  } finally {
    server.close();
  }
}
