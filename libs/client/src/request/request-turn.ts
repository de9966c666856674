import { hasCode } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import type { FinalAnswer, LinkAnswer } from '@freesign/evidence';
import type { Api } from '../api.ts';
import type { AcceptedConsent, CeremonyRecord, FinishedCeremony } from '../ceremony-record.ts';
import { Ceremony } from '../ceremony.ts';
import type { Session } from '../session-headers.ts';
import { settleIntent } from '../settle-intent.ts';
import type { SettledIntent } from '../signature-plan.ts';
import { post, signerOf, type StepContext } from '../steps/context.ts';
import type { AskPasskey } from '../steps/passkey.ts';
import { consentOf } from '../steps/payload.ts';
import {
  fetchRequest,
  fetchVersion,
  type FetchedVersion,
  type FetchOptions,
} from './fetch-version.ts';
import { takeHold, whileHolding, type HoldOptions } from './hold.ts';
import type { RequestFileWork } from './request-file.ts';
import type { SaveTurn, SenderCode, TurnRecord } from './turn-record.ts';
import { moveCode, mustBeAbleToSign, newCeremony, storePart } from './turn-steps.ts';

/** What a turn works with. `fetchVersion` must have filled `file`. */
export interface TurnContext {
  api: Api;
  token: string;
  file: RequestFileWork;
  save?: SaveTurn;
}

export interface FinishOptions extends HoldOptions, FetchOptions {
  /**
   * Others have signed since the signer read the file, and `file` now has that version. Show it,
   * and resolve once the signer goes on. Throw to stop: `finish` can be called again.
   */
  onMovedOn?: (version: FetchedVersion) => Promise<void> | void;
  /** A passkey's answer holds for one version, so it is asked for again after `onMovedOn`. */
  askPasskey?: AskPasskey;
}

/** After these the turn is taken again, with no new code. */
const OVERTAKEN = ['hold_needed', 'turn_held', 'wrong_revision', 'part_needed'];
/** Each of the other signers can overtake us once. */
const MAX_ROUNDS = 60;

/**
 * One recipient's turn in a carried request. As with a `Ceremony`, each step is saved before the
 * next, and any call can be made again after a failure or on a saved record.
 *
 * @example
 * const { request } = await fetchVersion(api, token, file);
 * const turn = await RequestTurn.begin({ api, token, file }, request, position);
 * await turn.sendCode(intent, consent);
 * await turn.confirmCode(code);
 * await turn.finish();
 */
export class RequestTurn {
  /** Continues a saved record. */
  constructor(
    private readonly context: TurnContext,
    public record: TurnRecord,
  ) {}

  /** `request` is the one that `fetchVersion` gave. A sender who signs gives their login. */
  static async begin(
    context: TurnContext,
    request: LinkAnswer,
    position: number,
    sender?: SenderCode,
  ): Promise<RequestTurn> {
    mustBeAbleToSign(request, position);
    const { api, token } = context;
    const ceremony = await newCeremony(api, token, request, position, sender?.sessionKey);
    const record: TurnRecord = { version: 1, requestId: request.request_id, position, ceremony };
    await context.save?.(record);
    return new RequestTurn(context, record);
  }

  /** For a `PartySession`: whoever signed on this device needs no code to confirm or dispute. */
  static sessionOf({ ceremony }: TurnRecord): Session {
    return { envelopeId: ceremony.envelopeId, key: ceremony.sessionKey };
  }

  /** The code or the passkey is given, and only `finish` is left. */
  get isProved(): boolean {
    return Boolean(this.record.ceremony.payload ?? this.record.moving);
  }

  async sendCode(
    intent: SettledIntent,
    consent: AcceptedConsent,
    turnstileToken?: string,
  ): Promise<void> {
    await (await this.currentCeremony()).sendCode(intent, consent, turnstileToken);
  }

  /** Changes anything but the address, while the code is awaited. */
  async revise(intent: SettledIntent, consent?: AcceptedConsent): Promise<void> {
    await (await this.ceremony()).revise(intent, consent);
  }

  async confirmCode(typed: string): Promise<void> {
    await (await this.ceremony()).confirmCode(typed);
  }

  /** In place of a code. False where the address has no passkey, or none answers on this device. */
  async confirmWithPasskey(
    intent: SettledIntent,
    consent: AcceptedConsent,
    ask: AskPasskey,
  ): Promise<boolean> {
    return (await this.currentCeremony()).confirmWithPasskey(intent, consent, ask);
  }

  /** In place of a code. False where the sender's code is too old, or for another address. */
  async confirmAsSender(
    intent: SettledIntent,
    consent: AcceptedConsent,
    { senderToken }: SenderCode,
  ): Promise<boolean> {
    const signer = { intent, consent: consentOf(consent) };
    return this.move({ sender_token: senderToken }, signer);
  }

  /**
   * Waits for the hold, signs the newest version, and uploads what that appended. When this
   * returns, the turn counts. `fetchVersion` then gives the file with it. It throws `proof_needed`
   * where the signer must give a code or a passkey again.
   */
  async finish(options: FinishOptions = {}): Promise<FinishedCeremony> {
    for (let round = 1; !this.record.ceremony.final; round++) {
      try {
        await this.tryToFinish(options);
      } catch (error) {
        // A server that died while finalizing may count the turn only when it is asked again.
        if (hasCode(error, 'already_signed') && (await this.countsAlready())) break;
        if (!hasCode(error, ...OVERTAKEN) || round >= MAX_ROUNDS) throw error;
      }
    }
    return this.record.ceremony as FinishedCeremony;
  }

  private async tryToFinish(options: FinishOptions): Promise<void> {
    if (await this.countsAlready()) return;
    await this.completeMove();
    if (!this.isProved) refuse('proof_needed', 'Confirm with a new code. All you entered is kept.');
    const { api, token, file } = this.context;
    const session = RequestTurn.sessionOf(this.record);
    const { version } = await takeHold(api, session, options);
    await whileHolding(api, session, async () => {
      const { sha256: here } = await (await file.document()).summary();
      if (version.sha256 === here && here === this.record.ceremony.documentSha256)
        return this.signAndStore();
      const fetched = await fetchVersion(api, token, file, options);
      if (fetched.request.version.sha256 !== this.record.ceremony.documentSha256)
        await this.moveOn(fetched, options);
    });
  }

  private async signAndStore(): Promise<void> {
    await (
      await this.ceremony()
    ).finish(async ({ tail, sha256 }) => {
      await storePart(await this.step(), await this.context.file.encryptPart(tail), sha256);
    });
  }

  /** The device may have died between the server's taking the turn and its answer. */
  private async countsAlready(): Promise<boolean> {
    const { ceremony, position } = this.record;
    if (!ceremony.file) return false;
    const request = await fetchRequest(this.context.api, this.context.token);
    if (!request.version.parts.some(({ sha256 }) => sha256 === ceremony.file?.sha256)) {
      mustBeAbleToSign(request, position);
      return false;
    }
    const final = await post<FinalAnswer>(await this.step(), 'receipt-token', 'receipt');
    await this.advance({ ceremony: { ...ceremony, final } });
    return true;
  }

  /** Leaves this envelope, whose version is no longer the newest, for one on `fetched`. */
  private async moveOn(fetched: FetchedVersion, options: FinishOptions): Promise<void> {
    const { api, token, file } = this.context;
    const { ceremony: old, position } = this.record;
    mustBeAbleToSign(fetched.request, position);
    await options.onMovedOn?.(fetched);
    const signer = signerOf(old);
    const viewedAt = api.now().toISOString();
    const intent = await settleIntent(await file.document(), { ...signer.intent, viewedAt });
    const ceremony = await newCeremony(api, token, fetched.request, position, old.sessionKey);
    if (!old.assertion) {
      const moving = { fromEnvelopeId: old.envelopeId, signer: { ...signer, intent } };
      return this.advance({ ceremony, moving });
    }
    await this.advance({ ceremony });
    if (options.askPasskey)
      await this.confirmWithPasskey(intent, signer.consent, options.askPasskey);
  }

  private async completeMove(): Promise<void> {
    const { moving } = this.record;
    if (!moving) return;
    await this.move({ from_envelope_id: moving.fromEnvelopeId }, moving.signer);
    await this.advance({ moving: undefined });
  }

  private async move(
    from: Parameters<typeof moveCode>[1],
    signer: Parameters<typeof moveCode>[2],
  ): Promise<boolean> {
    try {
      await this.advance({ ceremony: await moveCode(await this.step(), from, signer) });
      return true;
    } catch (error) {
      if (hasCode(error, 'otp_not_movable', 'unauthorized')) return false;
      throw error;
    }
  }

  /** Before the address is proved, a stale envelope is simply replaced. */
  private async currentCeremony(): Promise<Ceremony> {
    const { api, token, file } = this.context;
    const { ceremony: old, position } = this.record;
    const { sha256 } = await (await file.document()).summary();
    if (sha256 !== old.documentSha256 && !this.isProved) {
      const { request } = await fetchVersion(api, token, file);
      await this.advance({
        ceremony: await newCeremony(api, token, request, position, old.sessionKey),
      });
    }
    return this.ceremony();
  }

  private async ceremony(): Promise<Ceremony> {
    const { api, document, record } = await this.step();
    const save = (ceremony: CeremonyRecord): Promise<void> => this.advance({ ceremony });
    return new Ceremony(api, document, record, save);
  }

  private async step(): Promise<StepContext> {
    const { api, file } = this.context;
    return { api, document: await file.document(), record: this.record.ceremony };
  }

  private async advance(progress: Partial<TurnRecord>): Promise<void> {
    this.record = { ...this.record, ...progress };
    await this.context.save?.(this.record);
  }
}
