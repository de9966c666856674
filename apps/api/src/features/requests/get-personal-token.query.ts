import type { PersonalTokenAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { ProvenRecipients } from './proven-recipients.ts';
import { Requests } from './requests.ts';

/** The token in our mails to the address that an envelope has proved. */
export class GetPersonalToken extends Query<PersonalTokenAnswer> {
  constructor(readonly envelopeId: string) {
    super();
  }
}

@QueryHandler(GetPersonalToken)
export class GetPersonalTokenHandler implements IQueryHandler<GetPersonalToken> {
  constructor(
    private readonly proven: ProvenRecipients,
    private readonly requests: Requests,
  ) {}

  async execute({ envelopeId }: GetPersonalToken): Promise<PersonalTokenAnswer> {
    // After a correction it is the replaced link's, which still opens what its holder signed.
    const { request, linkId } = await this.proven.of(envelopeId);
    return { token: this.requests.tokenOf(request, { linkId }) };
  }
}
