import type { Passkey } from '@freesign/domain';
import type { PasskeysAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Passkeys } from './passkeys.ts';

export function passkeysAnswerOf(passkeys: readonly Passkey[]): PasskeysAnswer {
  return {
    passkeys: passkeys.map(({ credential_id, transports, enrolled_at, used_at }) => {
      if (!enrolled_at) throw new Error('An enrolled passkey lacks its time.');
      return { credential_id, transports, created_at: enrolled_at, last_used_at: used_at ?? null };
    }),
  };
}

/** The passkeys of an address, for its owner. */
export class ListPasskeys extends Query<PasskeysAnswer> {
  constructor(readonly email: string) {
    super();
  }
}

@QueryHandler(ListPasskeys)
export class ListPasskeysHandler implements IQueryHandler<ListPasskeys> {
  constructor(private readonly passkeys: Passkeys) {}

  async execute({ email }: ListPasskeys): Promise<PasskeysAnswer> {
    return passkeysAnswerOf(await this.passkeys.of(email));
  }
}
