import type { Bundle, Receipt } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Downloads, type Claim } from './downloads.ts';

/** The receipt that a claim opens. */
export class GetReceipt extends Query<Receipt> {
  constructor(readonly claim: Claim) {
    super();
  }
}

@QueryHandler(GetReceipt)
export class GetReceiptHandler implements IQueryHandler<GetReceipt> {
  constructor(private readonly downloads: Downloads) {}

  async execute({ claim }: GetReceipt): Promise<Receipt> {
    const download = await this.downloads.open(claim);
    return download.receipt;
  }
}

/** The proof bundle around that receipt. */
export class GetBundle extends Query<Bundle> {
  constructor(readonly claim: Claim) {
    super();
  }
}

@QueryHandler(GetBundle)
export class GetBundleHandler implements IQueryHandler<GetBundle> {
  constructor(private readonly downloads: Downloads) {}

  async execute({ claim }: GetBundle): Promise<Bundle> {
    const download = await this.downloads.open(claim);
    return download.bundle();
  }
}
