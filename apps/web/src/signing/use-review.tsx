import type { FormField, Intent, Placement } from '@freesign/client';
import type { Translator } from '@freesign/messages';
import { useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Added, Filling } from '../filling/filling.ts';
import { SIGNATURE } from '../filling/use-adding.ts';
import type { OpenedDocument } from './open-document.ts';
import { ReviewDialog, type Doubt, type Doubts } from './review-dialog.tsx';
import { placementOf } from './use-default-target.ts';

/** Ways to bring the signer to a place in the document. */
export interface Pointers {
  showField: (name: string) => void;
  showBox: (id: string, placement: Placement | undefined) => void;
}

type Layout = Pick<Intent, 'target' | 'fill'> & { additions: Added[] };

async function doubtsAbout(
  { document, summary }: OpenedDocument,
  layout: Layout,
  { showField, showBox }: Pointers,
  t: Translator<'filling'>,
): Promise<Doubts> {
  const { missing, covered, overText } = await document.review(layout);
  const aboutField = ({ name, label, page }: FormField): Doubt => ({
    label,
    page,
    show: () => showField(name),
  });
  return {
    missing: missing.map(aboutField),
    covered: covered
      .map(({ page, what }): Doubt => {
        const added = what === 'signature' ? undefined : layout.additions[what];
        const placement = added?.placement ?? placementOf(layout.target, summary);
        return {
          label: added ? t(`kinds.${added.kind}`) : t('yourSignature'),
          page,
          show: () => showBox(added?.id ?? SIGNATURE, placement),
        };
      })
      .concat(overText.map(aboutField)),
  };
}

/**
 * `approves` says whether to go on. It asks the signer where there is a doubt, but not twice about
 * the same filling.
 */
export function useReview(
  opened: OpenedDocument,
  filling: Filling,
  pointers: Pointers,
): { approves: (layout: Layout) => Promise<boolean>; dialog: ReactNode } {
  const t = useTranslations('filling');
  const [dialog, setDialog] = useState<ReactNode>();
  const approved = useRef<Filling>(undefined);
  async function approves(layout: Layout): Promise<boolean> {
    if (approved.current === filling) return true;
    const doubts = await doubtsAbout(opened, layout, pointers, t);
    if (doubts.missing.length + doubts.covered.length === 0) return true;
    const goesOn = await new Promise<boolean>((resolve) =>
      setDialog(<ReviewDialog doubts={doubts} onAnswer={resolve} />),
    );
    setDialog(undefined);
    if (goesOn) approved.current = filling;
    return goesOn;
  }
  return { approves, dialog };
}
