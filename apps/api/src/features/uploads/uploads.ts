import { FreeSignError } from '@freesign/crypto';
import { mailboxOf, refuse } from '@freesign/domain';
import type { UploadAnswer } from '@freesign/evidence';
import { Injectable, type StreamableFile } from '@nestjs/common';
import { newId } from '../../platform/events/ids.ts';
import { MEGABYTE } from '../../platform/files/file-settings.ts';
import {
  forEachPiece,
  PIECE_BYTES,
  pieceNumbers,
  type StoredPart,
} from '../../platform/files/pieces.ts';
import { networkOf, perMinute, RateLimits } from '../../platform/http/rate-limits.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { RaisedLimits } from '../../platform/settings/raised-limits.ts';
import { Settings } from '../../platform/settings/settings.ts';
import type { Sender } from '../senders/index.ts';
import { Carrying } from './carrying.ts';
import { PartReader } from './part-reader.ts';
import { refuseUnknownUpload } from './refusals.ts';
import { SweepJob } from './sweep.job.ts';
import { UploadIndex } from './upload-index.ts';

/** A signer's own envelope. `requestId` and `position` say whose allowance its uploads use. */
export interface UploadingSigner {
  envelopeId: string;
  requestId: string;
  position: number;
}

/** Who began an upload. Only they can hand it to a request. */
export type UploadOwner = { sender: Sender } | { envelopeId: string };

/** A signer appends kilobytes. This leaves room for photographs, and for many tries. */
const SIGNER_PART_BYTES = 32 * MEGABYTE;
const SIGNER_QUOTA_BYTES = 4 * SIGNER_PART_BYTES;

/** For a network's senders together, but for those whose limits the operator has raised. */
const USUAL_PACE = perMinute('sender-uploads', 120);

/** What preparing and age add to a PDF, so that one of exactly the stated limit still passes. */
const withOverhead = (bytes: number): number => bytes + Math.ceil(bytes / 4096) + MEGABYTE;

const megabytes = (bytes: number): string => `${Math.round(bytes / MEGABYTE)} MB`;

const accountOf = (requestId: string, position: number): string => `${requestId}:${position}`;

const nameOf = (owner: UploadOwner): string =>
  'sender' in owner ? owner.sender.hmac : owner.envelopeId;

/** Carried parts, as requests see them. The server has no key to any of them. */
@Injectable()
export class Uploads {
  private readonly raised: RaisedLimits;

  constructor(
    private readonly carrying: Carrying,
    private readonly index: UploadIndex,
    private readonly reader: PartReader,
    private readonly sweep: SweepJob,
    private readonly secrets: Secrets,
    private readonly limits: RateLimits,
    { read }: Settings,
  ) {
    this.raised = new RaisedLimits(read);
  }

  /** The largest PDF that is carried, or undefined where carrying is off. */
  get maxBytes(): number | undefined {
    const { store, maxBytes } = this.carrying.settings;
    return store && maxBytes;
  }

  async beginForSender(sender: Sender, size: number, ip: string): Promise<UploadAnswer> {
    if (!this.raised.of(sender.email))
      await this.limits.take({ limit: USUAL_PACE, subject: networkOf(ip) });
    const { maxBytes } = this.carrying.settings;
    if (this.maxBytes && size > withOverhead(maxBytes)) {
      refuse(
        'file_too_large',
        `This server carries files of up to ${megabytes(maxBytes)}. ` +
          'Make the file smaller, or pass it on by hand.',
        { max: Math.round(maxBytes / MEGABYTE) },
      );
    }
    const { account, quotaBytes } = this.quotaOf(sender);
    return (
      (await this.begin(sender.hmac, account, size, withOverhead(quotaBytes))) ??
      refuse(
        'quota_exceeded',
        `With this file you would have more than ${megabytes(quotaBytes)} on this server. ` +
          'Delete the files of requests that have ended, or pass this one on by hand. ' +
          'An upload that broke off stops counting after 10 minutes.',
        { max: Math.round(quotaBytes / MEGABYTE) },
      )
    );
  }

  /** How many more bytes the sender's quota takes. */
  async roomFor(sender: Sender): Promise<number> {
    const { account, quotaBytes } = this.quotaOf(sender);
    return Math.max(0, withOverhead(quotaBytes) - (await this.index.usedBy(account)));
  }

  /** The caller has checked that this is a verified signer of a carried turn. */
  async beginForSigner(signer: UploadingSigner, size: number): Promise<UploadAnswer> {
    if (size > SIGNER_PART_BYTES) {
      refuse(
        'file_too_large',
        `A signer may add up to ${megabytes(SIGNER_PART_BYTES)}. Use a smaller picture.`,
        { reason: 'signer', max: SIGNER_PART_BYTES / MEGABYTE },
      );
    }
    // Not the sender's account: their full quota must not keep anyone from signing.
    const account = accountOf(signer.requestId, signer.position);
    return (
      (await this.begin(signer.envelopeId, account, size, SIGNER_QUOTA_BYTES)) ??
      refuse(
        'quota_exceeded',
        `You have uploaded more than ${megabytes(SIGNER_QUOTA_BYTES)} for this request. ` +
          'Try again in 10 minutes, or ask the sender for a new request.',
        { reason: 'signer', max: SIGNER_QUOTA_BYTES / MEGABYTE },
      )
    );
  }

  /**
   * Checks that an upload is the owner's, whole and durable, and keeps it until `release`. Call it
   * before appending the event that names the upload. It can be repeated, and a claim for a request
   * that never comes to exist lapses by itself.
   */
  async keep(id: string, owner: UploadOwner, requestId: string): Promise<StoredPart> {
    const { store } = this.carrying;
    const upload = await this.index.find(id);
    if (upload?.owner !== nameOf(owner)) refuseUnknownUpload();
    const arrived = new Set((await this.index.storedPieces(id)).map(({ number }) => number));
    const lacking = pieceNumbers(upload.size).find((number) => !arrived.has(number));
    if (lacking !== undefined) {
      refuse('upload_incomplete', `Piece ${lacking} of the upload has not arrived. Send it first.`);
    }
    await forEachPiece(upload.size, async (number) => {
      if (await store.has(id, number)) return;
      throw new FreeSignError(
        'part_missing',
        'The server has lost some of this upload. Upload it again, and tell its operator.',
        {
          cause: `The store lacks piece ${number} of ${id}. Do all processes share FILES_URL?`,
          params: { reason: 'upload' },
        },
      );
    });
    if (!(await this.index.claim(id, requestId))) refuseUnknownUpload();
    return { id, size: upload.size };
  }

  /** What a controller returns to send the part. The caller has checked who is asking. */
  open(part: StoredPart): Promise<StreamableFile> {
    return this.reader.open(part);
  }

  /** Deletes all that was kept for a request. If the store is away, the sweep finishes it. */
  async release(requestId: string): Promise<void> {
    await this.sweep.removeNow(await this.index.release(requestId));
  }

  /** Deletes what signers began to upload for a request, and never handed in. */
  async dropUnfinished(requestId: string, positions: number[]): Promise<void> {
    const accounts = positions.map((position) => accountOf(requestId, position));
    await this.sweep.removeNow(await this.index.dropUnclaimed(accounts));
  }

  /** The size of each upload of a sender's, whole or begun. */
  async sizesOf(senderHmac: string): Promise<number[]> {
    return (await this.index.ofOwner(senderHmac)).map(({ size }) => size);
  }

  /** Deletes all of a sender's uploads. Their requests must have let go of them first. */
  async forgetSender(senderHmac: string): Promise<void> {
    await this.sweep.removeNow(await this.index.forgetOwner(senderHmac));
  }

  private quotaOf({ email }: Sender): { account: string; quotaBytes: number } {
    const own = this.raised.of(email)?.FILES_QUOTA_MB;
    return {
      // A +tag makes a new address, but no new quota.
      account: this.secrets.emailHmac('uploads', mailboxOf(email)),
      quotaBytes: own ? own * MEGABYTE : this.carrying.settings.quotaBytes,
    };
  }

  /** Undefined where the account has no room. */
  private async begin(
    owner: string,
    account: string,
    size: number,
    quota: number,
  ): Promise<UploadAnswer | undefined> {
    await this.carrying.store.mustHaveRoom(size);
    const id = newId('upl');
    const fits = await this.index.add({ id, size, owner, account }, quota);
    return fits ? { upload_id: id, piece_size: PIECE_BYTES } : undefined;
  }
}
