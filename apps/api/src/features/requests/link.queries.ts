import { mustHaveFiles, refuse } from '@freesign/domain';
import type { LinkAnswer } from '@freesign/evidence';
import type { StreamableFile } from '@nestjs/common';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Uploads } from '../uploads/index.ts';
import { partsOf } from './request-details.ts';
import { RequestViews } from './request-views.ts';
import type { Visitor } from './requests.ts';

/** A carried request as a link shows it. It records nothing, since mail scanners open links too. */
export class GetLink extends Query<LinkAnswer> {
  constructor(readonly visitor: Visitor) {
    super();
  }
}

@QueryHandler(GetLink)
export class GetLinkHandler implements IQueryHandler<GetLink> {
  constructor(private readonly views: RequestViews) {}

  execute({ visitor }: GetLink): Promise<LinkAnswer> {
    return Promise.resolve(this.views.forVisitor(visitor));
  }
}

/** The ciphertext of one part of the newest version. */
export class GetPart extends Query<StreamableFile> {
  constructor(
    readonly visitor: Visitor,
    readonly index: number,
  ) {
    super();
  }
}

@QueryHandler(GetPart)
export class GetPartHandler implements IQueryHandler<GetPart> {
  constructor(private readonly uploads: Uploads) {}

  async execute({ visitor: { request }, index }: GetPart): Promise<StreamableFile> {
    mustHaveFiles(request);
    const part = partsOf(request)[index];
    if (!part) {
      refuse(
        'part_not_found',
        'The newest version has no such part. A turn may have been withdrawn: open the link again.',
      );
    }
    return this.uploads.open({ id: part.uploadId, size: part.size });
  }
}
