import { refuse } from '@freesign/domain';
import type { CodeAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { CodeRecords } from './code-records.ts';

/** The record behind a verification code. */
export class FindByCode extends Query<CodeAnswer> {
  constructor(readonly code: string) {
    super();
  }
}

@QueryHandler(FindByCode)
export class FindByCodeHandler implements IQueryHandler<FindByCode> {
  constructor(private readonly records: CodeRecords) {}

  async execute({ code }: FindByCode): Promise<CodeAnswer> {
    const record = await this.records.byCode(code);
    if (record) return record;
    refuse(
      'not_found',
      'This server knows no signature with that code. Check it for a typing error.',
      { reason: 'code' },
    );
  }
}
