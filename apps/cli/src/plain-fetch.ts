import type { IncomingMessage } from 'node:http';
import type { PlainFetch } from '@freesign/client';

async function bodyOf(response: IncomingMessage): Promise<ArrayBuffer> {
  const chunks: Buffer[] = [];
  await new Promise((ended, failed) => {
    response.on('data', (chunk: Buffer) => chunks.push(chunk));
    response.on('end', ended).on('error', failed);
  });
  return new Uint8Array(Buffer.concat(chunks)).buffer;
}

/**
 * A small exchange through node:http. Node's `fetch` first compiles a large library and an HTTP
 * parser in WebAssembly, which takes longer than all the requests of a ceremony.
 */
export const plainFetch: PlainFetch = async (url, { method, headers, body, signal }) => {
  const { request } = process.getBuiltinModule(url.startsWith('https:') ? 'https' : 'http');
  const response = await new Promise<IncomingMessage>((answered, failed) => {
    // Without this, a proxy may take any encoding to be welcome.
    const options = { method, signal, headers: { ...headers, 'accept-encoding': 'identity' } };
    request(url, options, answered).on('error', failed).end(body);
  });
  const bytes = await bodyOf(response);
  const status = response.statusCode ?? 0;
  return {
    status,
    ok: status >= 200 && status < 300,
    headers: { get: (name) => response.headersDistinct[name]?.join(', ') ?? null },
    arrayBuffer: () => Promise.resolve(bytes),
  };
};
