import type { IncomingHttpHeaders } from 'node:http';
import { CLOCK_SKEW_SECONDS, refuse, type SessionAction } from '@freesign/domain';
import {
  applyDecorators,
  Injectable,
  SetMetadata,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { Documented } from '../../platform/http/operation.ts';
import { Sessions, type SessionProof } from './sessions.ts';

const ACTION = 'freesign:session-action';
const HEADERS = ['signature', 'nonce', 'timestamp', 'action'].map(
  (part) => `x-fsig-session-${part}`,
);
const ZONED_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;

const ERRORS = [
  'session_signature_required',
  'session_signature_invalid',
  'session_action_mismatch',
  'session_nonce_invalid',
  'session_timestamp_invalid',
  'session_nonce_replayed',
  'session_not_bound',
  'not_found',
  'session_store_unavailable',
];

/** The route is for whoever holds the session key of the envelope in its path. */
export function NeedsSession(action: SessionAction): MethodDecorator {
  const headers: Record<string, object> = {};
  for (const name of HEADERS) {
    headers[name] = name.endsWith('action') ? { const: action } : { type: 'string' };
  }
  return applyDecorators(
    SetMetadata(ACTION, action),
    UseGuards(SessionGuard),
    Documented({ errors: ERRORS, headers }),
  );
}

@Injectable()
class SessionGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly sessions: Sessions,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const { params, headers } = context.switchToHttp().getRequest<Request>();
    const action = this.reflector.get<SessionAction>(ACTION, context.getHandler());
    await this.sessions.authorize(String(params.envelope_id), proofIn(headers, action));
    return true;
  }
}

function proofIn(headers: IncomingHttpHeaders, expected: SessionAction): SessionProof {
  const [signature, nonce, timestamp, action] = HEADERS.map((name) => headers[name]?.toString());
  if (!signature || !nonce || !timestamp || !action) {
    refuse('session_signature_required', `This route needs the headers ${HEADERS.join(', ')}.`);
  }
  if (action !== expected) {
    refuse('session_action_mismatch', `This route needs the session action ${expected}.`);
  }
  if (!/^[a-f0-9]{32}$/.test(nonce)) {
    refuse('session_nonce_invalid', 'The session nonce must be 32 lowercase hex digits.');
  }
  const isRecent = Math.abs(Date.parse(timestamp) - Date.now()) <= CLOCK_SKEW_SECONDS * 1000;
  if (!ZONED_TIME.test(timestamp) || !isRecent) {
    refuse(
      'session_timestamp_invalid',
      "The session timestamp must be within 5 minutes of the server's clock. Check this device's.",
    );
  }
  return { action: expected, nonce, timestamp, signature };
}
