import type { ApiKeysAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { ApiKeys } from './api-keys.ts';
import type { Sender } from './senders.ts';

export class ListApiKeys extends Query<ApiKeysAnswer> {
  constructor(readonly sender: Sender) {
    super();
  }
}

@QueryHandler(ListApiKeys)
export class ListApiKeysHandler implements IQueryHandler<ListApiKeys> {
  constructor(private readonly keys: ApiKeys) {}

  execute({ sender }: ListApiKeys): Promise<ApiKeysAnswer> {
    return this.keys.list(sender.email);
  }
}
