import type { P256Jwk } from '@freesign/crypto';
import { FIELD_TYPES, MAX_NAME_LENGTH, type FieldType } from '@freesign/domain';
import * as is from '../../platform/http/validation.ts';
import { Member, OPTIONAL } from '../../platform/http/validation.ts';

export class CreateEnvelopeBody {
  @Member(is.sha256) document_sha256!: string;
  @Member(is.publicKey) session_pubkey_jwk!: P256Jwk;
}

export class BindSessionBody {
  @Member(is.publicKey) session_pubkey_jwk!: P256Jwk;
}

export class SendCodeBody {
  @Member(is.email) email!: string;
  @Member(is.text(2048), OPTIONAL) turnstile_token?: string;
}

export class VerifyCodeBody {
  @Member(is.text(100)) signer_id!: string;
  @Member(is.email) email!: string;
  @Member(is.mailedCode) otp_code!: string;
}

class DocumentBody {
  @Member(is.number(1, 2 ** 32), OPTIONAL) size_bytes?: number;
  @Member(is.number(1, 10_000_000), OPTIONAL) page_count?: number;
  @Member(is.listOf(is.oneOf(FIELD_TYPES), 0, 500), OPTIONAL) field_types?: FieldType[];
  @Member(is.line(200), OPTIONAL) title?: string;
}

export class AssertionBody {
  @Member(is.base64url) authenticator_data!: string;
  @Member(is.base64url) client_data_json!: string;
  @Member(is.base64url) signature!: string;
}

export class SignBody {
  @Member(is.id('sig')) signer_id!: string;
  @Member(is.line(MAX_NAME_LENGTH)) signer_name!: string;
  @Member(is.email, OPTIONAL) signer_email?: string;
  @Member(is.boolean, { code: 'consent_required' }) consent_accepted!: boolean;
  @Member(is.object, { code: 'payload_invalid' }) canonical_payload!: Record<string, unknown>;
  @Member(is.publicKey) public_key_jwk!: P256Jwk;
  @Member(is.base64url, { code: 'signature_mismatch' }) signature_base64url!: string;
  @Member(is.nested(AssertionBody), OPTIONAL) webauthn_assertion?: AssertionBody;
  @Member(is.nested(DocumentBody), OPTIONAL) document?: DocumentBody;
}

export class FinalizeBody {
  @Member(is.text(100)) signer_id!: string;
  @Member(is.sha256) final_pdf_sha256!: string;
  @Member(is.object, { code: 'final_payload_invalid' }) final_payload!: Record<string, unknown>;
  @Member(is.base64url, { code: 'final_signature_mismatch' }) final_signature_base64url!: string;
}
