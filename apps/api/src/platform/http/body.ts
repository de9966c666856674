import type { IncomingMessage } from 'node:http';
import { FreeSignError } from '@freesign/crypto';
import {
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import type { Request } from 'express';

const MAX_BYTES = 64 * 1024;
const MAX_DEPTH = 24;

/** Up to this much of a refused upload is read and dropped, so that its sender sees the answer. */
const DRAINED_BYTES = 32 * 1024 * 1024;

const decoder = new TextDecoder('utf-8', { fatal: true });

/** Stands in the place of a body that cannot be taken. */
export class RefusedBody extends FreeSignError {}

/** Throws a body's refusal after the guards, so that a session's nonce is spent all the same. */
@Injectable()
export class RefusedBodyInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): ReturnType<CallHandler['handle']> {
    const body: unknown = context.switchToHttp().getRequest<Request>().body;
    if (body instanceof RefusedBody) throw body;
    return next.handle();
  }
}

/** The parsed JSON, undefined for an empty body, or a RefusedBody. */
export function readBody(request: IncomingMessage): Promise<unknown> {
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
    request.on('error', () => resolve(new RefusedBody('invalid_json', 'The request broke off.')));
  });
}

function interpret(type: string, bytes: Buffer, size: number): unknown {
  const isJson = /^application\/(\w+\+)?json\b/i.test(type);
  const header = bytes.subarray(0, 1024).indexOf('%PDF-');
  if (/^(application\/pdf|multipart\/)/i.test(type) || header === 0 || (header > 0 && !isJson)) {
    return new RefusedBody(
      'pdf_not_accepted',
      'This service never takes a document. ' +
        'Send its SHA-256, or check it on your own device at /verify.',
    );
  }
  if (size > MAX_BYTES) return new RefusedBody('body_too_large', 'A request body may take 64 KiB.');
  if (size === 0) return undefined;
  if (isJson) return parseJson(bytes);
  return new RefusedBody(
    'unsupported_media_type',
    'Send JSON, with content-type: application/json.',
  );
}

function parseJson(bytes: Buffer): unknown {
  try {
    const json: unknown = JSON.parse(decoder.decode(bytes));
    if (isShallow(json, 0)) return json;
    return new RefusedBody('invalid_json', `JSON may nest ${MAX_DEPTH} levels deep.`);
  } catch {
    return new RefusedBody('invalid_json', 'The body is not well-formed JSON in UTF-8.');
  }
}

function isShallow(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return depth < MAX_DEPTH && Object.values(value).every((item) => isShallow(item, depth + 1));
}
