import { Api, extendPdf, type ExtendedPdf } from '@freesign/client';
import { blobSource } from '@freesign/verifier';
import type { ListsLoader } from './trusted-lists.ts';
import { optionsOf, type Extras } from './verify.ts';

/** Makes a request from the page, so that the traffic panel sees it. */
export type SendFromPage = Api['bytes'];

class PageApi extends Api {
  constructor(private readonly sendFromPage: SendFromPage) {
    super(location.origin);
  }

  override bytes(...request: Parameters<SendFromPage>): Promise<Uint8Array> {
    return this.sendFromPage(...request);
  }
}

export function renew(
  file: Blob,
  password: string,
  extras: Extras,
  send: SendFromPage,
  lists: ListsLoader,
): Promise<ExtendedPdf> {
  return extendPdf(new PageApi(send), blobSource(file), { ...optionsOf(extras, lists), password });
}
