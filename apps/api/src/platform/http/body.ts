import type { IncomingMessage } from 'node:http';
import { FreeSignError } from '@freesign/crypto';

const MAX_BYTES = 64 * 1024;
const MAX_DEPTH = 24;

/** Up to this much of a refused upload is read and dropped, so that its sender gets to see the answer. */
const DRAINED_BYTES = 32 * 1024 * 1024;

/** The parsed JSON, or why it is refused. A refusal waits until the session's nonce has been spent. */
export type Body = { json: unknown } | { refusal: FreeSignError };

const refused = (code: string, message: string): Body => ({
  refusal: new FreeSignError(code, message),
});

export function readBody(request: IncomingMessage): Promise<Body> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const finish = (): void =>
      resolve(interpret(request.headers['content-type'] ?? '', Buffer.concat(chunks), size));
    request.on('data', (chunk: Buffer) => {
      if (size <= MAX_BYTES) chunks.push(chunk);
      size += chunk.length;
      if (size <= DRAINED_BYTES) return;
      request.pause();
      finish();
    });
    request.on('end', finish);
    request.on('error', () => resolve(refused('invalid_json', 'The request broke off.')));
  });
}

function interpret(type: string, bytes: Buffer, size: number): Body {
  const isJson = /^application\/(\w+\+)?json\b/i.test(type);
  const header = bytes.subarray(0, 1024).indexOf('%PDF-');
  if (/^(application\/pdf|multipart\/)/i.test(type) || header === 0 || (header > 0 && !isJson)) {
    return refused(
      'pdf_not_accepted',
      'This service never takes a document. Send its SHA-256, or check it on your own device at /verify.',
    );
  }
  if (size > MAX_BYTES) return refused('body_too_large', 'A request body may take 64 KiB.');
  if (size === 0) return { json: undefined };
  if (!isJson)
    return refused('unsupported_media_type', 'Send JSON, with content-type: application/json.');
  try {
    const json: unknown = JSON.parse(decoder.decode(bytes));
    return isShallow(json, 0)
      ? { json }
      : refused('invalid_json', `JSON may nest ${MAX_DEPTH} levels deep.`);
  } catch {
    return refused('invalid_json', 'The body is not well-formed JSON in UTF-8.');
  }
}

const decoder = new TextDecoder('utf-8', { fatal: true });

function isShallow(value: unknown, depth: number): boolean {
  return (
    typeof value !== 'object' ||
    value === null ||
    (depth < MAX_DEPTH && Object.values(value).every((item) => isShallow(item, depth + 1)))
  );
}
