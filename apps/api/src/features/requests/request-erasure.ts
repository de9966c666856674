import { messageOf } from '@freesign/crypto';
import {
  copiesOf,
  hasProofToKeep,
  isWhole,
  knownRequest,
  NO_ORIGIN,
  positionsOf,
  requestStatus,
  secondsAfter,
  SENDER,
  withoutResult,
  type SigningRequest,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { isOutage } from '../../platform/database/outage.ts';
import { Erasures } from '../../platform/events/erasures.ts';
import { now } from '../../platform/events/ids.ts';
import { SHARED } from '../../platform/events/stream-kind.ts';
import { DataKeys } from '../../platform/events/data-keys.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Envelopes } from '../envelopes/index.ts';
import { Uploads } from '../uploads/index.ts';
import { ChoresJob } from './chores.job.ts';
import { roleOf, stakeOf, traceOf, type HeldRequest } from './held-request.ts';
import { partsOf } from './request-details.ts';
import { LISTING, RECEIPTS, requestKind, type KeptProof } from './request-kind.ts';
import { Requests } from './requests.ts';
import { Turns } from './turns.ts';

/** How long the other parties have to fetch their bundle. */
const PROOF_WAIT_DAYS = 7;

const endOfWait = (): string => secondsAfter(now(), PROOF_WAIT_DAYS * 86_400);

export interface HeldRequests {
  held: HeldRequest[];
  /** Why each of the others cannot be read or erased, by its id. */
  faults: Map<string, string>;
}

/** Lists and erases what requests hold about an address. It needs no running job. */
@Injectable()
export class RequestErasure {
  constructor(
    private readonly requests: Requests,
    private readonly envelopes: Envelopes,
    private readonly turns: Turns,
    private readonly uploads: Uploads,
    private readonly chores: ChoresJob,
    private readonly dataKeys: DataKeys,
    private readonly erasures: Erasures,
    private readonly secrets: Secrets,
  ) {}

  /** Changes nothing. A request stays listed for as long as its receipt names the person. */
  held(address: string): Promise<HeldRequests> {
    return this.inEachRequest(address, (id, found) => this.describe(id, found));
  }

  /** The size of each encrypted file that they uploaded as a sender, in a request or not. */
  heldUploads(address: string): Promise<number[]> {
    return this.uploads.sizesOf(this.secrets.emailHmac('senders', address));
  }

  /**
   * Returns what was held. Call it before the person's envelopes are erased, since the others'
   * bundles need those. It can be repeated: after a crash, or with `skipWait` to end the wait.
   */
  async erase(address: string, { skipWait = false } = {}): Promise<HeldRequests> {
    const requests = await this.inEachRequest(address, async (id, found) => {
      const before = await this.describe(id, found);
      const { erasure } = await this.eraseIn(id, found, skipWait ? undefined : address);
      return { ...before, proof_kept_until: erasure?.proof?.until ?? null };
    });
    await this.uploads.forgetSender(this.secrets.emailHmac('senders', address));
    return requests;
  }

  /** Erases everyone in a request whose time is up. Nobody is left to tell. */
  async expire(id: string): Promise<void> {
    await this.requests.execute(id, NO_ORIGIN, (state) => {
      const request = knownRequest(state);
      const who = [SENDER, ...positionsOf(request.recipients), ...copiesOf(request)];
      return { type: 'eraseParties', now: now(), who };
    });
    await this.chores.doChores(id);
    await this.erasures.erase(id, 'all', 'expiry');
  }

  /** A request that fails holds up no other. */
  private async inEachRequest(
    address: string,
    step: (id: string, found: string[]) => Promise<HeldRequest>,
  ): Promise<HeldRequests> {
    const requests: HeldRequests = { held: [], faults: new Map() };
    for (const [id, found] of await this.ownersByRequest(address)) {
      try {
        // On EventStoreDB the keys come first, and their request may never have followed.
        if (await this.requests.load(id)) requests.held.push(await step(id, [...found]));
      } catch (error) {
        if (isOutage(error)) throw error;
        requests.faults.set(id, messageOf(error));
      }
    }
    return requests;
  }

  private async ownersByRequest(address: string): Promise<Map<string, Set<string>>> {
    const found = new Map<string, Set<string>>();
    for (const { stream, owner } of await this.dataKeys.find(address)) {
      if (!stream.startsWith(requestKind.prefix)) continue;
      found.set(stream, new Set(found.get(stream)).add(owner));
    }
    return found;
  }

  /** The keys go last, so that after a crash the address still finds what is left to do. */
  private async eraseIn(id: string, found: string[], waitsFor?: string): Promise<SigningRequest> {
    let request = knownRequest(await this.requests.load(id));
    const own = found.filter((owner) => owner !== RECEIPTS);
    const { who, isParty, owners } = stakeOf(request, own);
    if (isParty || found.includes(RECEIPTS)) {
      await this.turns.recordHolder(request);
      const { state } = await this.requests.execute(id, NO_ORIGIN, async (loaded) => {
        const keepProof = waitsFor
          ? await this.proofFor(knownRequest(loaded), waitsFor)
          : undefined;
        return { type: 'eraseParties', now: now(), who, keepProof };
      });
      request = knownRequest(state);
      await this.chores.doChores(id);
      await this.uploads.dropUnfinished(id, positionsOf(request.recipients));
    }
    const withThem = [
      ...(own.length > 0 ? [SHARED.name] : []),
      ...(who.includes(SENDER) ? [LISTING] : []),
      ...(request.erasure?.proofErasedAt ? [RECEIPTS] : []),
    ];
    await this.erasures.erase(id, [...owners, ...withThem], 'request');
    return request;
  }

  /** A bundle with stubs proves nothing, so its events are kept whole beside the receipt. */
  private async proofFor(
    request: SigningRequest,
    address: string,
  ): Promise<{ until: string; encrypted: string }> {
    const { id, completions, erasure } = request;
    const proof: KeptProof = { addressHmac: this.secrets.emailHmac(id, address) };
    if (!erasure && completions.length > 0) {
      proof.events = {};
      for (const stream of new Set([id, ...completions.flatMap((each) => each.envelope_ids)])) {
        const events = await (stream === id ? this.requests : this.envelopes).history(stream);
        if (events.every(isWhole)) proof.events[stream] = events;
      }
    }
    return { until: endOfWait(), encrypted: this.secrets.encrypt(id, proof) };
  }

  private async describe(id: string, found: string[]): Promise<HeldRequest> {
    const request = knownRequest(await this.requests.load(id));
    const { carriage, erasure } = request;
    const own = found.filter((owner) => owner !== RECEIPTS);
    const { who, isParty } = stakeOf(request, own);
    const standing = {
      ...request,
      recipients: request.beforeRedo?.recipients ?? request.recipients,
    };
    const parties = this.requests.partiesOf(standing);
    const dispute = this.requests.disputeReasonOf(request);
    const { seqs } = await this.erasures.heldBy(id, own);
    const events = (await this.requests.history(id)).filter(isWhole);
    const losesFiles = isParty && carriage && !carriage.deletedAt;
    const wouldWait = isParty && hasProofToKeep(request, who);
    return {
      request_id: id,
      created_at: request.createdAt,
      status: requestStatus(request, now()),
      roles: who.map((each) => {
        const recipient = request.recipients[each - 1];
        const decline = recipient ? this.requests.reasonOf(request, recipient) : null;
        return roleOf(standing, parties, each, { decline, dispute });
      }),
      events: events.filter(({ seq }) => seqs.includes(seq)).map(traceOf),
      carried_bytes: losesFiles ? partsOf(request).reduce((sum, { size }) => sum + size, 0) : 0,
      others_without_file: losesFiles
        ? withoutResult(request).filter((each) => !who.includes(each)).length
        : 0,
      proof_kept_until: erasure?.proof?.until ?? (wouldWait ? endOfWait() : null),
    };
  }
}
