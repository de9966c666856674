import { toBase64 } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import type { ValidationDataAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Authority } from './authority.ts';
import { TimestampAuthority } from './timestamps.ts';

/** All that the deployment has for judging its signatures and timestamps offline. */
export class GetValidationData extends Query<ValidationDataAnswer> {}

@QueryHandler(GetValidationData)
export class GetValidationDataHandler implements IQueryHandler<GetValidationData> {
  constructor(
    private readonly authority: Authority,
    private readonly timestamps: TimestampAuthority,
  ) {}

  async execute(): Promise<ValidationDataAnswer> {
    const { authority, timestamps } = this;
    if (timestamps.source === 'none') {
      refuse(
        'timestamps_off',
        'This server has no timestamp authority (TSA_URL is none), so it cannot renew a file. ' +
          'Use another server.',
      );
    }
    const crls = [await authority.crl(), ...authority.chainCrls, ...(await timestamps.crls())];
    return {
      certificates_base64: authority.chain.map(({ der }) => toBase64(der)),
      crls_base64: crls.map(toBase64),
    };
  }
}
