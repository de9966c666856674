import {
  FIELD_TYPES,
  MAX_FIELDS,
  MAX_NAME_LENGTH,
  MAX_RECIPIENTS,
  type FieldType,
} from '@freesign/domain';
import * as is from '../../platform/http/validation.ts';
import { Member } from '../../platform/http/validation.ts';

export class SenderCodeBody {
  @Member(is.id('otp')) challenge_id!: string;
  @Member(is.email) email!: string;
  @Member(is.mailedCode) otp_code!: string;
}

const IN_FIELDS = { code: 'invalid_fields' };

class FieldBody {
  @Member(is.oneOf(FIELD_TYPES), IN_FIELDS) type!: FieldType;
  @Member(is.number(1, 10_000_000), IN_FIELDS) page!: number;
  @Member(is.number(0, 1, 'number'), IN_FIELDS) x!: number;
  @Member(is.number(0, 1, 'number'), IN_FIELDS) y!: number;
  @Member(is.number(0.005, 1, 'number'), IN_FIELDS) width!: number;
  @Member(is.number(0.005, 1, 'number'), IN_FIELDS) height!: number;
}

class RecipientBody {
  @Member(is.line(MAX_NAME_LENGTH)) name!: string;
  @Member(is.email) email!: string;
  @Member(is.listOf(is.nested(FieldBody), 0, MAX_FIELDS)) fields!: FieldBody[];
}

export class CreateRequestBody {
  @Member(is.line(200)) title!: string;
  @Member(is.line(MAX_NAME_LENGTH)) sender_name!: string;
  @Member(is.sha256) document_sha256!: string;
  @Member(is.listOf(is.nested(RecipientBody), 1, MAX_RECIPIENTS)) recipients!: RecipientBody[];
}

export class NewAddressBody {
  @Member(is.email) email!: string;
}

export class DeclineBody {
  @Member(is.line(1000)) reason!: string;
}
