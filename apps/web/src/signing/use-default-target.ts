import type { DocumentSummary, Placement, SignatureTarget } from '@freesign/client';
import { useEffect, useRef, useState, type RefObject } from 'react';
import type { DocumentHandle } from '../document/document-view.tsx';
import type { OpenedDocument } from './open-document.ts';

/** Where a signature with this target shows on the document's own pages, if it does. */
export function placementOf(
  target: SignatureTarget | undefined,
  { emptyFields }: DocumentSummary,
): Placement | undefined {
  if (target && 'field' in target)
    return emptyFields.find(({ name }) => name === target.field)?.placement;
  return target && 'placement' in target ? target.placement : undefined;
}

async function findTarget(
  { document, summary }: OpenedDocument,
  view: DocumentHandle | null,
): Promise<SignatureTarget> {
  const { allowance, pageCount } = summary;
  if (!allowance.newField || !allowance.newVisibleField) return document.defaultTarget();
  const ink = await view?.ink(pageCount).catch(() => undefined);
  if (!ink) return document.defaultTarget();
  const placement = await document.emptySpot(pageCount, ink);
  if (placement) return { placement };
  return allowance.restriction ? { invisible: true } : { invisible: true, certificatePage: true };
}

/**
 * Where the signature goes until the signer chooses: a spot of the last page on which nothing
 * shows. `found` waits for it, since the page has to be drawn first.
 */
export function useDefaultTarget(
  opened: OpenedDocument,
  view: RefObject<DocumentHandle | null>,
): { target: SignatureTarget | undefined; found: () => Promise<SignatureTarget> } {
  const [target, setTarget] = useState<SignatureTarget>();
  const finding = useRef<Promise<SignatureTarget>>(undefined);
  const found = (): Promise<SignatureTarget> => {
    finding.current ??= findTarget(opened, view.current);
    return finding.current;
  };
  // A failure is shown when the signer goes on, and `found` is awaited.
  useEffect(() => void found().then(setTarget, () => undefined), []);
  return { target, found };
}
