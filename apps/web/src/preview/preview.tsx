import type { PDFDocumentProxy } from 'pdfjs-dist';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { openRenderer, renderPage } from './renderer.ts';

interface Props {
  file: Blob;
  password: string;
  page: number;
  onPage: (page: number) => void;
  /** Laid over the page. */
  children?: ReactNode;
}

const NO_PREVIEW = 'This page cannot be shown here. Read the document in a PDF reader.';

/** Shows one page of the PDF, with a pager where it has more. */
export function Preview({ file, password, page, onPage, children }: Props): ReactNode {
  const [pdf, setPdf] = useState<PDFDocumentProxy>();
  const [aspect, setAspect] = useState(595 / 842);
  const [shown, setShown] = useState<number | 'failed'>();
  const canvas = useRef<HTMLCanvasElement>(null);

  useEffect(() => {
    const opening = new AbortController();
    openRenderer(file, password, opening.signal).then(setPdf, () => {
      if (!opening.signal.aborted) setShown('failed');
    });
    return () => opening.abort();
  }, [file, password]);

  useEffect(() => {
    const drawing = new AbortController();
    const draw = async (document: PDFDocumentProxy): Promise<void> => {
      const loaded = await document.getPage(page);
      drawing.signal.throwIfAborted();
      const { width, height } = loaded.getViewport({ scale: 1 });
      setAspect(width / height);
      if (!canvas.current) return;
      await renderPage(loaded, canvas.current, drawing.signal);
      setShown(page);
    };
    if (pdf && page > pdf.numPages) onPage(pdf.numPages);
    else if (pdf)
      draw(pdf).catch(() => {
        if (!drawing.signal.aborted) setShown('failed');
      });
    return () => drawing.abort();
  }, [pdf, page]);

  return (
    <div className="stack tight">
      {pdf && pdf.numPages > 1 && <Pager page={page} count={pdf.numPages} onPage={onPage} />}
      {shown === 'failed' && <p className="notice warn">{NO_PREVIEW}</p>}
      <div className="preview-area">
        <div
          className="sheet"
          style={{ aspectRatio: aspect, maxWidth: `${aspect * 90}rem` }}
          data-testid="preview-page"
          data-shown={shown}
        >
          <canvas key={page} ref={canvas} role="img" aria-label={`Page ${page} of the document`} />
          {children}
        </div>
      </div>
    </div>
  );
}

function Pager({
  page,
  count,
  onPage,
}: {
  page: number;
  count: number;
  onPage: (page: number) => void;
}): ReactNode {
  const [typed, setTyped] = useState<string>();
  const go = (wanted: number): void => {
    if (Number.isInteger(wanted) && wanted >= 1 && wanted <= count) onPage(wanted);
  };
  return (
    <div className="row pager">
      <button
        type="button"
        aria-label="Previous page"
        disabled={page === 1}
        onClick={() => go(page - 1)}
      >
        ‹
      </button>
      <label>
        Page
        <input
          type="number"
          min={1}
          max={count}
          value={typed ?? page}
          onChange={({ target }) => {
            setTyped(target.value);
            go(Number(target.value));
          }}
          onBlur={() => setTyped(undefined)}
          data-testid="page-input"
        />
        of {count}
      </label>
      <button
        type="button"
        aria-label="Next page"
        disabled={page === count}
        onClick={() => go(page + 1)}
      >
        ›
      </button>
    </div>
  );
}
