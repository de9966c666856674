import { Query } from '@nestjs/cqrs';

/** The address of the sender whose request an envelope belongs to. Requests, above, answer it. */
export class GetInviter extends Query<string> {
  constructor(readonly requestId: string) {
    super();
  }
}
