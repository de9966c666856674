import { useSyncExternalStore } from 'react';

/** Where a field is too small to type in: a phone, upright or on its side. */
const SMALL = '(max-width: 45rem), (pointer: coarse) and (max-height: 30rem)';

function subscribe(listener: () => void): () => void {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  addEventListener('resize', listener, options);
  visualViewport?.addEventListener('resize', listener, options);
  visualViewport?.addEventListener('scroll', listener, options);
  return () => listening.abort();
}

/** A phone's keyboard leaves the layout as it is, and covers its lower end. */
function keyboardHeight(): number {
  if (!visualViewport) return 0;
  return Math.max(0, Math.round(innerHeight - visualViewport.height - visualViewport.offsetTop));
}

const useMeasure = <T>(measure: () => T, onServer: T): T =>
  useSyncExternalStore(subscribe, measure, () => onServer);

/** Whether the screen is a phone's, and in pixels what its keyboard covers and leaves. */
export function useFieldScreen(): { isSmall: boolean; keyboard: number; height: number } {
  return {
    isSmall: useMeasure(() => matchMedia(SMALL).matches, false),
    keyboard: useMeasure(keyboardHeight, 0),
    height: useMeasure(() => Math.round(visualViewport?.height ?? innerHeight), 0),
  };
}
