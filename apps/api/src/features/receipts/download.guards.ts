import {
  applyDecorators,
  Injectable,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Admission } from '../../platform/http/admission.ts';
import { bearerOf } from '../../platform/http/bearer.ts';
import { Documented } from '../../platform/http/operation.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { LINK_ERRORS, Requests } from '../requests/index.ts';
import { Senders } from '../senders/index.ts';
import type { Claim } from './downloads.ts';

const admission = new Admission<Claim>();

@Injectable()
class ReceiptTokenOrLinkGuard implements CanActivate {
  constructor(
    private readonly secrets: Secrets,
    private readonly requests: Requests,
  ) {}

  canActivate(context: ExecutionContext): Promise<boolean> {
    return admission.admit(context, (http) => this.claimOf(String(http.params.token)));
  }

  private async claimOf(token: string): Promise<Claim> {
    const subject = this.secrets.subjectOf(token);
    if (subject?.startsWith('env_')) return { by: 'receiptToken', envelopeId: subject };
    return { by: 'link', holder: await this.requests.ofToken(token) };
  }
}

@Injectable()
class ReceiptTokenOrSenderGuard implements CanActivate {
  constructor(
    private readonly secrets: Secrets,
    private readonly senders: Senders,
  ) {}

  canActivate(context: ExecutionContext): Promise<boolean> {
    return admission.admit(context, (http) =>
      this.claimOf(bearerOf(http), String(http.params.envelope_id)),
    );
  }

  private async claimOf(token: string, id: string): Promise<Claim> {
    if (this.secrets.subjectOf(token) === id) return { by: 'receiptToken', envelopeId: id };
    return { by: 'sender', sender: await this.senders.identify(token), id };
  }
}

/** Admits a caller whose `token` in the path is a receipt token, or that of a request's link. */
export function NeedsReceiptTokenOrLink(): MethodDecorator {
  return applyDecorators(UseGuards(ReceiptTokenOrLinkGuard), Documented({ errors: LINK_ERRORS }));
}

/** Admits a caller whose Bearer token is the receipt token of the path's envelope, or a JWT. */
export function NeedsReceiptTokenOrSender(): MethodDecorator {
  return applyDecorators(
    UseGuards(ReceiptTokenOrSenderGuard),
    Documented({ errors: ['unauthorized'], bearer: true }),
  );
}

/** The claim that one of these guards found. */
export const CurrentClaim = admission.parameter;
