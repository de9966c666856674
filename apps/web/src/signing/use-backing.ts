import type { Placement } from '@freesign/client';
import { useEffect, useState, type RefObject } from 'react';
import type { DocumentHandle } from '../document/document-view.tsx';

/** Whether a signature there lies on a dark ground. A page that cannot be drawn is light. */
export async function needsBacking(
  view: DocumentHandle | null,
  placement: Placement | undefined,
): Promise<boolean> {
  return view && placement ? view.isDark(placement).catch(() => false) : false;
}

/** `needsBacking`, asked again when the signature has come to rest. */
export function useBacking(
  view: RefObject<DocumentHandle | null>,
  placement: Placement | undefined,
): boolean {
  const [backing, setBacking] = useState(false);
  useEffect(() => {
    let isCurrent = true;
    const look = async (): Promise<void> => {
      const isDark = await needsBacking(view.current, placement);
      if (isCurrent) setBacking(isDark);
    };
    const timer = setTimeout(() => void look(), 150);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [placement]);
  return backing;
}
