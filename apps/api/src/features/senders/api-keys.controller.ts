import {
  apiKeysAnswer,
  newApiKeyAnswer,
  type ApiKeysAnswer,
  type NewApiKeyAnswer,
} from '@freesign/evidence';
import { Body, Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { CreateApiKey, EndApiKey } from './api-key.commands.ts';
import { ListApiKeys } from './list-api-keys.query.ts';
import { CurrentSender, NeedsSender } from './sender.guard.ts';
import { ApiKeyPath, CreateApiKeyBody } from './senders.dto.ts';
import type { Sender } from './senders.ts';

@Controller('api/senders/keys')
export class ApiKeysController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @Operation({
    summary: "Make an API key. It works as the sender's token does, but cannot make keys or sign",
    answer: newApiKeyAnswer,
    errors: ['login_required', 'too_many_keys'],
  })
  @NeedsSender()
  @Limited(perMinute('new-keys'))
  create(
    @Body() { name }: CreateApiKeyBody,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<NewApiKeyAnswer> {
    return this.commands.execute(new CreateApiKey({ sender, name, origin }));
  }

  @Get()
  @Operation({ summary: "The sender's API keys, with their last use", answer: apiKeysAnswer })
  @NeedsSender()
  list(@CurrentSender() sender: Sender): Promise<ApiKeysAnswer> {
    return this.queries.execute(new ListApiKeys(sender));
  }

  @Delete(':id')
  @Operation({
    summary: 'End an API key at once. The answer lists those that are left',
    answer: apiKeysAnswer,
    errors: ['key_not_found'],
  })
  @NeedsSender()
  end(
    @Param() { id }: ApiKeyPath,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<ApiKeysAnswer> {
    return this.commands.execute(new EndApiKey({ sender, id, origin }));
  }
}
