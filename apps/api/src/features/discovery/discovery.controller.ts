import { evidenceJsonSchema } from '@freesign/evidence';
import { Controller, Get } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import * as z from 'zod';
import { Operation } from '../../platform/http/operation.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { openApiDocument } from './openapi.ts';
import { routesOf } from './routes.ts';

const answer = z.record(z.string(), z.unknown());

@Controller()
export class DiscoveryController {
  private document?: object;

  constructor(
    private readonly settings: Settings,
    private readonly modules: ModulesContainer,
  ) {}

  @Get('openapi.json')
  @Operation({ summary: 'This description of the API', answer })
  openApi(): object {
    const { serviceName, publicUrl } = this.settings;
    this.document ??= openApiDocument(routesOf(this.modules), serviceName, publicUrl);
    return this.document;
  }

  @Get('evidence/v1/schema.json')
  @Operation({
    summary: 'The JSON Schema of the evidence of a signature with a mailed code',
    answer,
  })
  evidenceV1(): object {
    return evidenceJsonSchema(1, this.settings.publicUrl);
  }

  @Get('evidence/v2/schema.json')
  @Operation({ summary: 'The JSON Schema of the evidence of a signature with a passkey', answer })
  evidenceV2(): object {
    return evidenceJsonSchema(2, this.settings.publicUrl);
  }
}
