import {
  issueLegacyRecord,
  issueReceipt,
  RECEIPT_FILES,
  withVouching,
  type Receipt,
  type ReceiptFacts,
  type SignAnswer,
  type Vouching,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Keyring } from '../../platform/keyring/keyring.ts';
import { Settings } from '../../platform/settings/settings.ts';

/** Signs receipts in this deployment's name. */
@Injectable()
export class ReceiptIssuer {
  constructor(
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  issue(facts: ReceiptFacts): Receipt {
    return issueReceipt(facts, this.identity);
  }

  vouched(receipt: Receipt, vouching: Vouching): Receipt {
    return withVouching(receipt, vouching, this.identity);
  }

  /** The three files that go into the PDF before it is sealed. */
  embeddedFiles(facts: ReceiptFacts): SignAnswer['receipt_files'] {
    return {
      [RECEIPT_FILES.verification]: issueLegacyRecord(facts, this.identity),
      [RECEIPT_FILES.receipt]: this.issue(facts),
      [RECEIPT_FILES.keys]: this.keyring.document,
    };
  }

  private get identity(): Parameters<typeof issueReceipt>[1] {
    const { serviceName: name, publicUrl } = this.settings;
    return { key: this.keyring.signer('issuer'), name, publicUrl };
  }
}
