import { IsOptional } from 'class-validator';
import { IsCount, IsSha256 } from '../../platform/http/validators.ts';

/** Names an entry by its number. */
export class EntryPath {
  @IsCount()
  id!: number;
}

/** Names an entry by the SHA-256 of the signed PDF. */
export class HashPath {
  @IsSha256()
  hash!: string;
}

/** The smallest tree that an entry is to be proved in. */
export class EntryQuery {
  @IsOptional()
  @IsCount()
  tree_size?: number;
}

/** The two sizes of the log that a proof connects. */
export class ConsistencyQuery {
  @IsCount()
  from!: number;

  @IsOptional()
  @IsCount()
  to?: number;
}

/** A page of leaves. */
export class LeavesQuery {
  @IsOptional()
  @IsCount()
  start?: number;

  @IsOptional()
  @IsCount()
  count?: number;
}
