import { IsCount, IsId } from '../../platform/http/validators.ts';

export class AnchorPath {
  @IsId('env')
  envelope_id!: string;

  @IsId('ots')
  anchor_id!: string;
}

export class BlockPath {
  @IsCount()
  height!: number;
}
