import { evidenceJsonSchema } from '@freesign/evidence';
import { Controller } from '@nestjs/common';
import * as z from 'zod';
import { ALL_OPERATIONS, Operation } from '../../platform/http/operation.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { openApiDocument } from './openapi.ts';

const answer = z.record(z.string(), z.unknown());

@Controller()
export class DiscoveryController {
  private document?: object;

  constructor(private readonly settings: Settings) {}

  @Operation({ route: 'GET /openapi.json', summary: 'This description of the API', answer })
  openApi(): object {
    return (this.document ??= openApiDocument(
      ALL_OPERATIONS,
      this.settings.serviceName,
      this.settings.publicUrl,
    ));
  }

  @Operation({
    route: 'GET /evidence/v1/schema.json',
    summary: 'The JSON Schema of the evidence of a signature with a mailed code',
    answer,
  })
  evidenceV1(): object {
    return evidenceJsonSchema(1, this.settings.publicUrl);
  }

  @Operation({
    route: 'GET /evidence/v2/schema.json',
    summary: 'The JSON Schema of the evidence of a signature with a passkey',
    answer,
  })
  evidenceV2(): object {
    return evidenceJsonSchema(2, this.settings.publicUrl);
  }
}
