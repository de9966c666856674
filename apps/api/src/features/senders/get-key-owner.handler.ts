import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { GetKeyOwner } from '../envelopes/index.ts';
import { ApiKeys, isApiKey } from './api-keys.ts';

@QueryHandler(GetKeyOwner)
export class GetKeyOwnerHandler implements IQueryHandler<GetKeyOwner> {
  constructor(private readonly keys: ApiKeys) {}

  async execute({ token }: GetKeyOwner): Promise<string | undefined> {
    return isApiKey(token) ? await this.keys.use(token) : undefined;
  }
}
