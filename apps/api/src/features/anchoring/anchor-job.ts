import {
  attestationsOf,
  equalBytes,
  fromBase64,
  fromHex,
  mergeOts,
  readBlockHeader,
  readOtsFile,
  toBase64,
  writeOtsFile,
  type OtsNode,
} from '@freesign/crypto';
import { NO_ORIGIN, secondsAfter, type Anchor, type Recorded, type Seal } from '@freesign/domain';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { EnvelopeRow, stateOfRow } from '../envelopes/envelope.projection.ts';
import { Envelopes } from '../envelopes/envelopes.ts';
import { now } from '../../platform/events/ids.ts';
import { Projector } from '../../platform/events/projector.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Log } from '../../platform/observability/log.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { BlockSource } from './block-source.ts';
import { Calendars } from './calendars.ts';

type Confirmation = Pick<
  Anchor,
  'status' | 'btc_block_height' | 'btc_block_hash' | 'btc_anchored_at'
>;

/** Moves anchors from deferred to pending to confirmed. What is left to do is read from the events each time. */
@Injectable()
export class AnchorJob implements OnApplicationBootstrap {
  constructor(
    private readonly settings: Settings,
    private readonly jobs: Jobs,
    private readonly projector: Projector,
    private readonly envelopes: Envelopes,
    private readonly calendars: Calendars,
    private readonly blocks: BlockSource,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    const { anchorIntervalSeconds } = this.settings;
    if (this.calendars.urls.length)
      this.jobs.every('anchors', anchorIntervalSeconds * 1000, (signal) => this.run(signal));
  }

  private async run(signal: AbortSignal): Promise<void> {
    const tables = await this.projector.current();
    for (let after: string | undefined = ''; after !== undefined;) {
      const rows: EnvelopeRow[] = await tables.find(EnvelopeRow, {
        where: { has_open_anchor: true, id: MoreThan(after) },
        order: { id: 'ASC' },
        take: 100,
      });
      for (const row of rows) {
        for (const seal of stateOfRow(row).signers.flatMap(({ seals }) => seals)) {
          if (signal.aborted) return;
          const anchor = await this.advance(seal, signal).catch((error: unknown) =>
            this.log.warn('An anchor could not be checked.', error),
          );
          if (anchor)
            await this.envelopes.execute(row.id, NO_ORIGIN, () => ({
              type: 'updateAnchor',
              now: now(),
              anchor,
            }));
        }
      }
      after = rows.at(-1)?.id;
    }
  }

  private async advance(
    { anchor, byterange_sha256, at }: Recorded<Seal>,
    signal: AbortSignal,
  ): Promise<Anchor | undefined> {
    if (anchor.status === 'confirmed' || anchor.abandoned) return undefined;
    const isOverdue = now() > secondsAfter(at, this.settings.anchorGiveUpDays * 24 * 3600);
    if (!anchor.proof_base64)
      return isOverdue
        ? { ...anchor, abandoned: true }
        : this.calendars.submit(anchor.id, fromHex(byterange_sha256));

    const proof = readOtsFile(fromBase64(anchor.proof_base64));
    let confirmation = await this.confirm(proof);
    for (const attestation of attestationsOf(proof)) {
      if (
        confirmation ||
        attestation.type !== 'pending' ||
        (attestation.node.steps.length && !this.blocks.url)
      )
        continue;
      const upgrade = await this.calendars.upgrade(
        attestation.uri,
        attestation.node.message,
        signal,
      );
      confirmation = upgrade && (await this.confirm(upgrade));
      // With a source of headers, a path that leads to no real block is not kept.
      if (upgrade && (confirmation || !this.blocks.url)) mergeOts(attestation.node, upgrade);
    }
    return {
      ...anchor,
      proof_base64: toBase64(writeOtsFile(proof)),
      ...(confirmation ?? (isOverdue && { abandoned: true })),
    };
  }

  private async confirm(proof: OtsNode): Promise<Confirmation | undefined> {
    for (const { height, node } of attestationsOf(proof)
      .filter((each) => each.type === 'bitcoin')
      .slice(0, 10)) {
      const hex = await this.blocks.headerAt(height);
      const header = hex === undefined ? undefined : readBlockHeader(Buffer.from(hex));
      if (header && equalBytes(header.merkleRoot, node.message))
        return {
          status: 'confirmed',
          btc_block_height: height,
          btc_block_hash: header.hash,
          btc_anchored_at: header.time.toISOString(),
        };
    }
    return undefined;
  }
}
