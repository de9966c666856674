import { didDocument, keysSchema, type KeysDocument } from '@freesign/evidence';
import { Controller, Get, Header } from '@nestjs/common';
import * as z from 'zod';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { Keyring } from '../../platform/keyring/keyring.ts';
import { Settings } from '../../platform/settings/settings.ts';

const DID_OPERATION = {
  summary: 'The did:web document',
  answer: z.record(z.string(), z.unknown()),
};

/** The keys that receipts and tree heads are checked with. They are fixed while a process runs. */
@Controller()
export class PublicKeysController {
  constructor(
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  @Get('api/transparency/keys')
  @Operation({
    summary: "The issuer's and the log's public keys, with those that are retired",
    answer: keysSchema,
  })
  @Limited(perMinute('keys'))
  keys(): KeysDocument {
    return this.keyring.document;
  }

  @Get('api/transparency/did.json')
  @Operation(DID_OPERATION)
  @Limited(perMinute('did'))
  didDocument(): object {
    return didDocument(this.keyring.history, this.settings.publicUrl);
  }

  @Get('.well-known/did.json')
  @Operation(DID_OPERATION)
  @Header('access-control-allow-origin', '*')
  wellKnownDid(): object {
    return this.didDocument();
  }
}
