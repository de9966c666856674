import { clamp } from './clamp.ts';
import type { PagePoint, Viewport, ViewPoint } from './viewport.ts';

/** One press of a zoom button or key. */
export const ZOOM_STEP = 1.25;

const KEY_FACTORS: Record<string, number> = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP };

/** Zooms by a pinch, by the wheel with Ctrl (a trackpad's pinch), and by Ctrl with +, - and 0. */
export function listenForZoom(scroller: HTMLElement, view: Viewport, signal: AbortSignal): void {
  let pinch: { zoom: number; spread: number; point: PagePoint } | undefined;
  const inView = (clientX: number, clientY: number): ViewPoint => {
    const { left, top } = scroller.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  const onTouch = (event: TouchEvent): void => {
    const [one, other] = event.touches;
    if (event.type !== 'touchmove') pinch = undefined;
    if (!one || !other) return;
    if (event.cancelable) event.preventDefault();
    const at = inView((one.clientX + other.clientX) / 2, (one.clientY + other.clientY) / 2);
    const spread = Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
    if (pinch) view.zoomTo((pinch.zoom * spread) / pinch.spread, at, pinch.point);
    else pinch = { zoom: view.zoom, spread, point: view.pointAt(at) };
  };
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const factor = clamp(Math.exp(-event.deltaY / 100), 1 / ZOOM_STEP, ZOOM_STEP);
    view.zoomTo(view.zoom * factor, inView(event.clientX, event.clientY));
  };
  const onKey = (event: KeyboardEvent): void => {
    const factor = event.key === '0' ? 1 / view.zoom : KEY_FACTORS[event.key];
    if (!factor || event.altKey || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    view.zoomTo(view.zoom * factor);
  };
  const options = { passive: false, signal };
  for (const type of ['touchstart', 'touchmove', 'touchend', 'touchcancel'] as const)
    scroller.addEventListener(type, onTouch, options);
  scroller.addEventListener('wheel', onWheel, options);
  scroller.addEventListener('keydown', onKey, options);
}
