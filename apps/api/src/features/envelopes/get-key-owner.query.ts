import { Query } from '@nestjs/cqrs';

/**
 * The address of the sender whose API key a Bearer token is. Nothing for a token of another kind,
 * and a refusal for a key that is wrong. Senders, above, answer it.
 */
export class GetKeyOwner extends Query<string | undefined> {
  constructor(readonly token: string) {
    super();
  }
}
