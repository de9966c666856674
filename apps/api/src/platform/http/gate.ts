import { refuse } from '@freesign/domain';
import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Sessions } from '../../features/envelopes/sessions.ts';
import { Secrets } from '../keys/secrets.ts';
import { Settings } from '../settings/settings.ts';
import type { Body } from './body.ts';
import { identifyCaller, type Caller } from './caller.ts';
import { checkParameters, OPERATION, type GatedRequest, type OperationSpec } from './operation.ts';
import { networkOf, RateLimits } from './rate-limits.ts';
import { validate } from './validation.ts';

/** What every request passes before its controller. The session comes before the body, so a nonce is always spent. */
@Injectable()
export class Gate implements CanActivate {
  constructor(
    private readonly settings: Settings,
    private readonly secrets: Secrets,
    private readonly limits: RateLimits,
    private readonly sessions: Sessions,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const spec = Reflect.getMetadata(OPERATION, context.getHandler()) as OperationSpec;
    const request = context.switchToHttp().getRequest<GatedRequest>();
    let caller: Caller | undefined;
    const identify = (): Caller =>
      (caller ??= identifyCaller(request, this.settings, this.secrets));

    const bearer = /^Bearer (\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
    if (spec.bearer && !bearer)
      refuse('unauthorized', 'This route needs the header Authorization: Bearer <token>.');
    const parameters = checkParameters(spec, request);
    if (spec.limit) await this.limits.take([spec.limit, networkOf(identify().ip)]);
    if (spec.session)
      await this.sessions.authorize(parameters.envelope_id!, spec.session, request.headers);
    const received = (request.body ?? { json: undefined }) as Body;
    if ('refusal' in received) throw received.refusal;
    request.call = {
      parameters,
      bearer,
      body: spec.body ? validate(spec.body, received.json) : received.json,
      get caller(): Caller {
        return identify();
      },
    };
    return true;
  }
}
