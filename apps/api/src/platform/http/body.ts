import type { IncomingMessage } from 'node:http';
import { FreeSignError } from '@freesign/crypto';
import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';
import { PIECE_BYTES } from '../files/pieces.ts';

const MAX_BYTES = 64 * 1024;
/** 500 fields whose positions are not rounded, and 50 signers and copies with the longest names. */
const NEW_REQUEST_BYTES = 320 * 1024;
const MAX_DEPTH = 24;
const DOCUMENT_TYPES = /^(application\/pdf|multipart\/)/i;

/** Up to this much of a refused upload is read and dropped, so that its sender sees the answer. */
const DRAINED_BYTES = 32 * 1024 * 1024;

const decoder = new TextDecoder('utf-8', { fatal: true });

/** Stands in the place of a body that cannot be taken. */
export class RefusedBody extends FreeSignError {}

/**
 * Throws a body's refusal. It is a route's last guard, so that a session's nonce is spent all the
 * same. An interceptor would come as late, but would send every answer through RxJS.
 */
@Injectable()
export class RefusedBodyGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const body: unknown = context.switchToHttp().getRequest<Request>().body;
    if (body instanceof RefusedBody) throw body;
    return true;
  }
}

const isPiece = ({ method, url = '' }: IncomingMessage): boolean =>
  method === 'PUT' && /^\/api\/uploads\/[^/]+\/pieces\//i.test(url);

const isNewRequest = ({ method, url = '' }: IncomingMessage): boolean =>
  method === 'POST' && /^\/api\/requests\/?(\?|$)/i.test(url);

/** The parsed JSON or a piece's bytes, undefined for an empty body, or a RefusedBody. */
export function readBody(request: IncomingMessage): Promise<unknown> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const jsonLimit = isNewRequest(request) ? NEW_REQUEST_BYTES : MAX_BYTES;
    const [limit, take] = isPiece(request) ? [PIECE_BYTES, asPiece] : [jsonLimit, interpret];
    const finish = (): void =>
      resolve(take(request.headers['content-type'] ?? '', Buffer.concat(chunks), size, limit));
    request.on('data', (chunk: Buffer) => {
      if (size <= limit) chunks.push(chunk);
      size += chunk.length;
      if (size <= DRAINED_BYTES) return;
      request.pause();
      finish();
    });
    request.on('end', finish);
    request.on('error', () => resolve(new RefusedBody('invalid_json', 'The request broke off.')));
  });
}

/** Ciphertext may hold any bytes, so only the very beginning of a piece is held against it. */
function asPiece(type: string, bytes: Buffer, size: number): unknown {
  if (DOCUMENT_TYPES.test(type) || bytes.toString('latin1', 0, 5) === '%PDF-') return noDocuments();
  if (size > PIECE_BYTES) {
    return new RefusedBody('body_too_large', `A piece may take ${PIECE_BYTES} bytes.`);
  }
  if (/^application\/octet-stream\b/i.test(type)) return bytes;
  return new RefusedBody(
    'unsupported_media_type',
    'Send a piece with content-type: application/octet-stream.',
  );
}

function noDocuments(): RefusedBody {
  return new RefusedBody(
    'pdf_not_accepted',
    'This service never takes a document. ' +
      'Send its SHA-256, or check it on your own device at /verify.',
  );
}

function interpret(type: string, bytes: Buffer, size: number, limit: number): unknown {
  const isJson = /^application\/(\w+\+)?json\b/i.test(type);
  const header = bytes.subarray(0, 1024).indexOf('%PDF-');
  if (DOCUMENT_TYPES.test(type) || header === 0 || (header > 0 && !isJson)) return noDocuments();
  if (size > limit) {
    return new RefusedBody('body_too_large', `A request body may take ${limit / 1024} KiB.`);
  }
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
