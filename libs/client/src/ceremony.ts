import { FreeSignError, hasCode } from '@freesign/crypto';
import type { SignAnswer } from '@freesign/evidence';
import type { Api } from './api.ts';
import type {
  AcceptedConsent,
  CeremonyRecord,
  FinishedCeremony,
  SaveRecord,
} from './ceremony-record.ts';
import type { DocumentWork, SignedFile } from './local-document.ts';
import type { SettledIntent } from './signature-plan.ts';
import { signerOf, type StepContext } from './steps/context.ts';
import { finalize } from './steps/finalize.ts';
import { requestCode, verifyCode } from './steps/mailed-code.ts';
import { proveWithPasskey, type AskPasskey } from './steps/passkey.ts';
import { consentOf, newSigner, payloadOf } from './steps/payload.ts';
import { prepare } from './steps/prepare.ts';
import { seal } from './steps/seal.ts';
import { sign } from './steps/sign.ts';

/**
 * One signer's way from a mailed code to a signed file. Each step is saved before the next one
 * starts, and any call can be made again after a failure or on a saved record: it continues where
 * the record ends.
 *
 * A step is a file in steps/, a member of the record, and a line in this class.
 *
 * @example
 * const intent = await settleIntent(document, { name, email });
 * const ceremony = new Ceremony(api, document, await createEnvelope(api, sha256));
 * await ceremony.sendCode(intent, consent);
 * await ceremony.confirmCode(code);
 * const { file } = await ceremony.finish();
 */
export class Ceremony {
  constructor(
    private readonly api: Api,
    private readonly document: DocumentWork,
    public record: CeremonyRecord,
    private readonly save: SaveRecord = () => Promise.resolve(),
  ) {}

  /** `consent` is the text that the signer was shown, and accepted. */
  async sendCode(
    intent: SettledIntent,
    consent: AcceptedConsent,
    turnstileToken?: string,
  ): Promise<void> {
    await this.checkDocument();
    this.mustNotHaveSigned();
    const answer = await requestCode(this.context, intent.email, turnstileToken);
    await this.advance({ signer: newSigner(answer, intent, consent) });
  }

  /** In place of a code. False where the address has no passkey, or none answers on this device. */
  async confirmWithPasskey(
    intent: SettledIntent,
    consent: AcceptedConsent,
    ask: AskPasskey,
  ): Promise<boolean> {
    await this.checkDocument();
    this.mustNotHaveSigned();
    const proof = await proveWithPasskey(this.context, intent, consent, ask);
    if (!proof) return false;
    await this.advance(proof);
    return true;
  }

  /**
   * Changes anything but the address, while the code is awaited. Give `consent` where the signer
   * accepted a text again, since it may have been in another language.
   */
  async revise(intent: SettledIntent, consent?: AcceptedConsent): Promise<void> {
    this.mustNotHaveSigned();
    const signer = signerOf(this.record);
    await this.advance({
      signer: {
        ...signer,
        intent: { ...intent, email: signer.intent.email },
        consent: consent ? consentOf(consent) : signer.consent,
      },
    });
  }

  /** Takes the mailed code. From here on, nothing more is needed from the signer. */
  async confirmCode(typed: string): Promise<void> {
    if (this.record.payload) return;
    const proof = await verifyCode(this.context, typed);
    await this.advance({ payload: payloadOf(this.context, signerOf(this.record), proof) });
  }

  /**
   * Runs the steps that follow the code or the passkey, and that are not done yet. `deliver` is for
   * a signed file that must be somewhere before its hash is attested.
   */
  async finish(deliver?: (file: SignedFile) => Promise<void>): Promise<FinishedCeremony> {
    await this.checkDocument();
    const signed = await this.step('signed', () => this.signOrDropPasskey());
    const prepared = await this.step('prepared', () => prepare(this.context, signed));
    const sealed = await this.step('seal', () => seal(this.context, prepared));
    const file = await this.step('file', () => this.document.complete(prepared, sealed));
    if (!this.record.final) await deliver?.(file);
    await this.step('final', () => finalize(this.context, signed, file));
    return this.record as FinishedCeremony;
  }

  /** A passkey that the server refuses is forgotten, so that the signer can go on with a code. */
  private async signOrDropPasskey(): Promise<SignAnswer> {
    try {
      return await sign(this.context);
    } catch (error) {
      if (hasCode(error, 'webauthn_assertion_failed', 'webauthn_credential_unknown')) {
        await this.advance({
          signer: undefined,
          payload: undefined,
          assertion: undefined,
          isPasskeyRefused: true,
        });
      }
      throw error;
    }
  }

  private get context(): StepContext {
    return { api: this.api, document: this.document, record: this.record };
  }

  private mustNotHaveSigned(): void {
    if (this.record.payload)
      throw new FreeSignError(
        'signer_already_signed',
        'This signature is given already. Finish it.',
      );
  }

  private async checkDocument(): Promise<void> {
    if ((await this.document.summary()).sha256 === this.record.documentSha256) return;
    throw new FreeSignError(
      'wrong_document',
      'This is not the file that this signing was started for. Choose that one.',
    );
  }

  /** The step's saved result. Where there is none, it does the work and saves that. */
  private async step<Key extends keyof CeremonyRecord>(
    key: Key,
    work: () => Promise<NonNullable<CeremonyRecord[Key]>>,
  ): Promise<NonNullable<CeremonyRecord[Key]>> {
    const saved = this.record[key];
    if (saved) return saved;
    const result = await work();
    await this.advance({ [key]: result });
    return result;
  }

  private async advance(progress: Partial<CeremonyRecord>): Promise<void> {
    this.record = { ...this.record, ...progress };
    await this.save(this.record);
  }
}
