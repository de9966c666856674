/**
 * Whether another site shows this page in a frame. Only `/embed` can be. Not for a first render.
 */
export const isFramed = (): boolean => parent !== window;

/** Sets the address at which a reload goes on. A frame keeps its own: no other may be framed. */
export function showAddress(link: string): void {
  if (!isFramed()) history.replaceState(null, '', link);
}
