import { Command } from '@nestjs/cqrs';
import type { Call } from './operation.ts';

/** A command that carries one checked request to its handler. */
export abstract class ApiCommand<
  Body,
  Answer,
  Parameter extends string = 'envelope_id',
> extends Command<Answer> {
  constructor(readonly call: Call<Body, Parameter>) {
    super();
  }
}
