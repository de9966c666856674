import { useEffect, useRef, useState, type ReactNode } from 'react';
import { clamp } from './clamp.ts';
import { drawPage, openBytes, showCanvas } from './renderer.ts';
import { useDelayedTask } from './use-delayed-task.ts';

/** The first page of a small PDF, transparent and filling its parent. The last stays meanwhile. */
export function PdfPicture({ bytes }: { bytes: Uint8Array | undefined }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  const [pixels, setPixels] = useState(0);

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const wanted = (entry?.contentRect.width ?? 0) * devicePixelRatio;
      // In doublings, so that a pinch or a resize seldom draws anew.
      setPixels(clamp(2 ** Math.ceil(Math.log2(wanted)), 64, 2048));
    });
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, []);

  useDelayedTask(
    async (signal) => {
      if (!bytes || !pixels) return;
      const pdf = await openBytes(bytes, signal);
      const page = await pdf.getPage(1);
      showCanvas(holder.current, await drawPage(page, { pixels, signal, background: '#0000' }));
    },
    { delay: 0, onFailure: () => showCanvas(holder.current) },
    [bytes, pixels],
  );

  return <div className="picture" ref={holder} data-testid="pdf-picture" />;
}
