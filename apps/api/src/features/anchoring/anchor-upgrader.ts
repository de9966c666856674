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
import { secondsAfter, type Anchor, type Recorded, type Seal } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { now } from '../../platform/events/ids.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { BlockSource } from './block-source.ts';
import { Calendars, type Anchoring } from './calendars.ts';

const DAY_SECONDS = 24 * 3600;
/** Each block that a calendar's answer names costs two calls to the source of headers. */
const MAX_BLOCKS_CHECKED = 10;

type Confirmation = Pick<
  Anchor,
  'status' | 'btc_block_height' | 'btc_block_hash' | 'btc_anchored_at'
>;

/** Moves an anchor from deferred to pending to confirmed, or abandons it. It stores nothing. */
@Injectable()
export class AnchorUpgrader {
  constructor(
    private readonly settings: Settings,
    private readonly calendars: Calendars,
    private readonly blocks: BlockSource,
  ) {}

  /** A seal's anchor as it now stands. Undefined for one that is no longer open. */
  async advance(seal: Recorded<Seal>, signal: AbortSignal): Promise<Anchoring | undefined> {
    const { anchor } = seal;
    if (anchor.status === 'confirmed' || anchor.abandoned) return undefined;
    const isOverdue = now() > secondsAfter(seal.at, this.settings.anchorGiveUpDays * DAY_SECONDS);

    if (!anchor.proof_base64) {
      if (isOverdue) return { anchor: { ...anchor, abandoned: true } };
      return this.calendars.submit(anchor.id, fromHex(seal.byterange_sha256));
    }

    const proof = readOtsFile(fromBase64(anchor.proof_base64));
    const confirmation = (await this.confirm(proof)) ?? (await this.upgrade(proof, signal));
    const upgraded = { ...anchor, proof_base64: toBase64(writeOtsFile(proof)) };
    if (confirmation) return { anchor: { ...upgraded, ...confirmation } };
    return { anchor: isOverdue ? { ...upgraded, abandoned: true } : upgraded };
  }

  /** Adds to the proof what its calendars have learnt since, until a block confirms it. */
  private async upgrade(proof: OtsNode, signal: AbortSignal): Promise<Confirmation | undefined> {
    const canConfirm = this.blocks.isConfigured;
    const promises = attestationsOf(proof).filter((each) => each.type === 'pending');
    for (const { uri, node } of promises) {
      const wasUpgraded = node.steps.length > 0;
      if (wasUpgraded && !canConfirm) continue;
      const path = await this.calendars.upgrade(uri, node.message, signal);
      if (!path) continue;
      const confirmation = await this.confirm(path);
      // With a source of headers, a path that leads to no real block is not kept.
      if (confirmation || !canConfirm) mergeOts(node, path);
      if (confirmation) return confirmation;
    }
    return undefined;
  }

  /** The first block that the proof names whose header has the Merkle root that it claims. */
  private async confirm(proof: OtsNode): Promise<Confirmation | undefined> {
    const claims = attestationsOf(proof).filter((each) => each.type === 'bitcoin');
    for (const { height, node } of claims.slice(0, MAX_BLOCKS_CHECKED)) {
      const hex = await this.blocks.headerAt(height);
      if (hex === undefined) continue;
      const header = readBlockHeader(Buffer.from(hex));
      if (!equalBytes(header.merkleRoot, node.message)) continue;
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
