import { IsOptional, isString, Matches, MaxLength } from 'class-validator';
import { Transform } from 'class-transformer';
import { IsCount, IsId } from '../../platform/http/validators.ts';

const MAX_URL_LENGTH = 2000;
const MUST_BE_URL = {
  message: `url must be a URL of up to ${MAX_URL_LENGTH} characters, like https://example.com`,
};

/** A pasted URL without the space around it. What is no URL becomes text that is refused. */
function tidied(value: unknown): unknown {
  if (!isString(value)) return value;
  return URL.canParse(value.trim()) ? value.trim() : '';
}

export class AddWebhookBody {
  @Transform(({ value }) => tidied(value))
  @Matches(/^[Hh][Tt][Tt][Pp][Ss]?:\/\/\S+$/, MUST_BE_URL)
  @MaxLength(MAX_URL_LENGTH, MUST_BE_URL)
  url!: string;
}

export class WebhookPath {
  @IsId('whk')
  webhook_id!: string;
}

export class DeliveryPath extends WebhookPath {
  @IsId('msg')
  delivery_id!: string;
}

export class DeliveriesQuery {
  @IsOptional()
  @IsCount()
  offset?: number;
}
