import { refuse } from '@freesign/domain';
import * as answers from '@freesign/evidence';
import { Controller, Header } from '@nestjs/common';
import * as z from 'zod';
import { Called, Operation, type Call } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { countInText, OPTIONAL, sha256 } from '../../platform/http/validation.ts';
import { Keyring } from '../../platform/keys/keyring.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { LogReader, MAX_LEAVES } from './log-reader.ts';

const optionalCount = { ...countInText, ...OPTIONAL };
const noSuchEntry = (): never => refuse('entry_not_found', 'The log has no such entry.');
const DID = { summary: 'The did:web document', answer: z.record(z.string(), z.unknown()) };

@Controller()
export class TransparencyController {
  constructor(
    private readonly log: LogReader,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  @Operation({
    route: 'GET /api/transparency/latest',
    summary: "The log's newest signed tree head",
    limit: perMinute('latest'),
    answer: answers.latestAnswer,
  })
  latest(): Promise<answers.LatestAnswer> {
    return this.log.latest();
  }

  @Operation({
    route: 'GET /api/transparency/entry/{id}',
    summary:
      "An entry's leaf and proof, under the first head that covers it or the first of at least tree_size. Entries count from 1",
    parameters: { id: countInText, tree_size: optionalCount },
    limit: perMinute('entry'),
    answer: answers.entryAnswer,
    errors: ['entry_not_found'],
  })
  async entry(
    @Called() { parameters }: Call<undefined, 'id' | 'tree_size'>,
  ): Promise<answers.EntryAnswer> {
    return (
      (await this.log.entry('id', parameters.id, Number(parameters.tree_size ?? 0))) ??
      noSuchEntry()
    );
  }

  @Operation({
    route: 'GET /api/transparency/hash/{hash}',
    summary: "The earliest entry for a signed PDF's SHA-256, with its verification code",
    parameters: { hash: sha256, tree_size: optionalCount },
    limit: perMinute('hash'),
    answer: answers.entryAnswer,
    errors: ['entry_not_found'],
  })
  async byHash(
    @Called() { parameters }: Call<undefined, 'hash' | 'tree_size'>,
  ): Promise<answers.EntryAnswer> {
    return (
      (await this.log.entry('hash', parameters.hash, Number(parameters.tree_size ?? 0))) ??
      noSuchEntry()
    );
  }

  @Operation({
    route: 'GET /api/transparency/consistency',
    summary:
      "RFC 6962's proof that the log at one size is the start of the log at another, by default the newest",
    parameters: { from: countInText, to: optionalCount },
    limit: perMinute('consistency'),
    answer: answers.consistencyAnswer,
    errors: ['invalid_tree_size'],
  })
  consistency(
    @Called() { parameters: { from, to } }: Call<undefined, 'from' | 'to'>,
  ): Promise<answers.ConsistencyAnswer> {
    return this.log.consistency(Number(from), to === undefined ? undefined : Number(to));
  }

  @Operation({
    route: 'GET /api/transparency/leaves',
    summary: `Up to ${MAX_LEAVES} leaf hashes, from an entry on`,
    parameters: { start: optionalCount, count: optionalCount },
    limit: perMinute('leaves'),
    answer: answers.leavesAnswer,
    errors: ['invalid_range'],
  })
  leaves(
    @Called() { parameters }: Call<undefined, 'start' | 'count'>,
  ): Promise<answers.LeavesAnswer> {
    return this.log.leaves(Number(parameters.start ?? 1), Number(parameters.count ?? MAX_LEAVES));
  }

  @Operation({
    route: 'GET /api/transparency/keys',
    summary: "The issuer's and the log's public keys, with those that are retired",
    limit: perMinute('keys'),
    answer: answers.keysSchema,
  })
  keys(): object {
    return this.keyring.document;
  }

  @Operation({ route: 'GET /api/transparency/did.json', limit: perMinute('did'), ...DID })
  didDocument(): object {
    return answers.didDocument(this.keyring.history, this.settings.publicUrl);
  }

  @Operation({ route: 'GET /.well-known/did.json', ...DID })
  @Header('access-control-allow-origin', '*')
  wellKnownDid(): object {
    return this.didDocument();
  }
}
