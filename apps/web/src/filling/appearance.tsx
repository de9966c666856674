import type { Api, Intent, LocalDocument, PreviewItem } from '@freesign/client';
import type { Remote } from 'comlink';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { PdfPicture } from '../document/pdf-picture.tsx';
import { useSigningLanguage } from './use-signing-language.ts';

/** What draws a signer's marks: the document's worker, the server's clock, and who signs. */
export interface Pen {
  api: Api;
  document: Remote<LocalDocument>;
  signer: Pick<Intent, 'name' | 'email' | 'mark' | 'look'>;
}

/** Drawing waits for a pause in typing or resizing, in milliseconds. */
const PAUSE = 120;

/** A signature or initials, drawn by the code that draws them into the file. */
export function Appearance({ pen, item }: { pen: Pen; item: PreviewItem }): ReactNode {
  const t = useTranslations('filling');
  const { name, email, look } = pen.signer;
  const { language, locale } = useSigningLanguage();
  const { kind, text, placement } = item;
  const mark = kind === 'initials' ? undefined : pen.signer.mark;
  const [bytes, setBytes] = useState<Uint8Array>();
  const shownName = name.trim() || t('yourName');
  useEffect(() => {
    let isCurrent = true;
    const draw = async (): Promise<void> => {
      const intent = { name: shownName, email, mark, look, language, locale };
      // What cannot be drawn is refused with its reason when the signer goes on.
      const drawn = await pen.document.preview(intent, item, pen.api.now()).catch(() => undefined);
      if (isCurrent) setBytes(drawn);
    };
    const timer = setTimeout(() => void draw(), bytes ? PAUSE : 0);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [
    ...[shownName, email, mark, look?.details, look?.qrCode, look?.backing, language, locale],
    ...[kind, text, placement.page, placement.width, placement.height],
  ]);
  return bytes && <PdfPicture bytes={bytes} />;
}
