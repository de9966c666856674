import { FreeSignError } from '@freesign/crypto';
import { trustedListsSchema } from '@freesign/trust';
import { Controller, Get, Header, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import * as z from 'zod';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { ListStore } from './list-store.ts';
import { readAuthorities } from './trust-settings.ts';

const authoritiesAnswer = z.object({
  authorities: z.array(z.string()).describe('Certificates, each as PEM.'),
});

@Controller('api/trust')
export class TrustController {
  private readonly certificates: string[];

  constructor(
    settings: Settings,
    private readonly store: ListStore,
  ) {
    this.certificates = readAuthorities(settings);
  }

  @Get('lists')
  @Operation({
    summary: "The EU's trusted lists, checked and compacted",
    answer: trustedListsSchema,
    errors: ['trusted_lists_not_found'],
  })
  @Limited(perMinute('trusted-lists', 60))
  async lists(@Req() request: Request, @Res() response: Response): Promise<void> {
    const stored = await this.store.current();
    if (!stored?.value.lists.length) {
      throw new FreeSignError(
        'trusted_lists_not_found',
        'This server has no trusted lists. Its operator can turn on TRUSTED_LISTS.',
      );
    }
    // A browser keeps the file, and asks each time whether it still holds.
    response.set({ 'cache-control': 'public, no-cache', etag: `W/"${stored.hash}"` });
    response.vary('accept-encoding').type('json');
    const mayCompress = request.acceptsEncodings('gzip') !== false;
    if (mayCompress) response.set('content-encoding', 'gzip');
    response.send(mayCompress ? stored.gzipped : stored.plain);
  }

  @Get('authorities')
  @Operation({
    summary: 'The further CAs that the operator has the verifier page trust',
    answer: authoritiesAnswer,
  })
  @Limited(perMinute('trusted-authorities', 120))
  @Header('cache-control', 'public, max-age=300')
  authorities(): { authorities: string[] } {
    return { authorities: this.certificates };
  }
}
