import { LocalDocument } from '@freesign/client';
import { createHashState } from '@freesign/crypto';
import { blobSource, type FontLoader } from '@freesign/pdf';
import { proxy, type ProxyMarked } from 'comlink';

export type OnProgress = (done: number, total: number) => void;

/** Every file is hashed, so a worker that waits for one fetches that code. */
export function prepareHashing(): void {
  createHashState('sha256').catch(() => undefined);
}

export const signingWork = {
  async open(
    file: Blob,
    password: string,
    fonts: FontLoader,
    onProgress: OnProgress,
  ): Promise<LocalDocument & ProxyMarked> {
    return proxy(await LocalDocument.open(blobSource(file), { password, fonts, onProgress }));
  },
};

/** What a page can ask of either worker. */
export type SigningWork = typeof signingWork;
