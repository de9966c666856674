import { consentIn, consentNamed, existing, SEAL_VARIANTS } from '@freesign/domain';
import type { ConsentAnswer, FinalAnswer } from '@freesign/evidence';
import type { Language } from '@freesign/messages';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Turnstile } from '../../platform/mail/turnstile.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { Envelopes } from '../envelopes/index.ts';
import { PlatformSeal } from '../sealing/index.ts';
import { IdentityProvider } from '../sso/index.ts';
import { Uploads } from '../uploads/index.ts';
import { SigningAnswers } from './answers.ts';

export class GetConsent extends Query<ConsentAnswer> {
  constructor(
    readonly language: Language = 'en',
    readonly version?: string,
  ) {
    super();
  }
}

@QueryHandler(GetConsent)
export class GetConsentHandler implements IQueryHandler<GetConsent> {
  constructor(
    private readonly settings: Settings,
    private readonly platformSeal: PlatformSeal,
    private readonly turnstile: Turnstile,
    private readonly uploads: Uploads,
    private readonly provider: IdentityProvider,
  ) {}

  execute({ language, version }: GetConsent): Promise<ConsentAnswer> {
    const { maxBytes } = this.uploads;
    return Promise.resolve({
      ...(consentNamed(version) ?? consentIn(language)),
      signature_variants: this.platformSeal.isOffered ? [...SEAL_VARIANTS] : ['signer'],
      turnstile_site_key: this.turnstile.siteKey ?? null,
      service_name: this.settings.serviceName,
      mail_delivery: this.settings.smtpUrl ? 'smtp' : 'terminal',
      files: maxBytes ? { max_bytes: maxBytes } : null,
      sso: this.provider.name ? { name: this.provider.name } : null,
    });
  }
}

/** What finalizing answered, for a device that lost it. */
export class GetFinalAnswer extends Query<FinalAnswer> {
  constructor(readonly envelopeId: string) {
    super();
  }
}

@QueryHandler(GetFinalAnswer)
export class GetFinalAnswerHandler implements IQueryHandler<GetFinalAnswer> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly answers: SigningAnswers,
  ) {}

  async execute({ envelopeId }: GetFinalAnswer): Promise<FinalAnswer> {
    return this.answers.finalized(existing(await this.envelopes.load(envelopeId)));
  }
}
