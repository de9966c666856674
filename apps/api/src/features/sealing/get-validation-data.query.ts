import { toBase64 } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import type { ValidationDataAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PublishedAuthorities } from './published-authorities.ts';
import { TimestampAuthority } from './timestamps.ts';

/** All that the deployment has for judging its signatures and timestamps offline. */
export class GetValidationData extends Query<ValidationDataAnswer> {}

@QueryHandler(GetValidationData)
export class GetValidationDataHandler implements IQueryHandler<GetValidationData> {
  constructor(
    private readonly authorities: PublishedAuthorities,
    private readonly timestamps: TimestampAuthority,
  ) {}

  async execute(): Promise<ValidationDataAnswer> {
    const { authorities, timestamps } = this;
    if (timestamps.source === 'none') {
      refuse(
        'timestamps_off',
        'This server has no timestamp authority (TSA_URL is none), so it cannot renew a file. ' +
          'Use another server.',
      );
    }
    const own = await authorities.validationData();
    const crls = [...own.crls, ...(await timestamps.crls())];
    return {
      certificates_base64: own.certificates.map(toBase64),
      crls_base64: crls.map(toBase64),
    };
  }
}
