import { Downloads } from './downloads.ts';
import { Lookup } from './lookup.ts';
import { Proofs } from './proofs.ts';
import { ReceiptsController } from './receipts.controller.ts';

export const receipts = {
  controllers: [ReceiptsController],
  providers: [Proofs, Lookup, Downloads],
};
