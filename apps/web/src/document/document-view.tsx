import type { PDFDocumentProxy } from 'pdfjs-dist';
import {
  useEffect,
  useImperativeHandle,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  useSyncExternalStore,
  type ReactNode,
  type Ref,
} from 'react';
import { useTranslations } from 'use-intl';
import { documentHandle, type DocumentHandle } from './document-handle.ts';
import { openRenderer } from './renderer.ts';
import { Sheet } from './sheet.tsx';
import { ViewControls } from './view-controls.tsx';
import { Viewport } from './viewport.ts';
import { listenForZoom } from './zoom-gestures.ts';

export type { DocumentHandle };

interface Props {
  file: Blob;
  password?: string;
  /** Lays the pages out before the file is open. */
  pageCount?: number;
  /** The page to begin at. */
  firstPage?: number;
  /**
   * What lies over a page, in a box of the page's size: place it with `boxStyle`. There the CSS
   * length `--point` is one point of the PDF, as in `font-size: calc(10 * var(--point))`.
   */
  overlay?: (page: number) => ReactNode;
  /**
   * Fields that are not drawn, such as a signature field under its preview. Do not name those of
   * `FieldInputs`, which lets the file's own picture of a field show until it is changed.
   */
  hiddenFields?: readonly string[];
  /** A click or tap on the paper, in fractions of the page. Selecting text is none. */
  onPageTap?: (page: number, x: number, y: number) => void;
  onCurrentPage?: (page: number) => void;
  /** Shown in the bar above the pages. */
  tools?: ReactNode;
  /** Names the view for a screen reader, where a page has several. */
  label?: string;
  ref?: Ref<DocumentHandle>;
}

/** Up to here every page keeps its text and overlay, so that Tab and Find reach all of them. */
const SHORT_DOCUMENT = 30;

function pagesToMount({ column, near, current }: Viewport, focused: number): number[] {
  const isShort = column.count <= SHORT_DOCUMENT;
  const first = isShort ? 1 : Math.max(1, near[0] - 1);
  const last = isShort ? column.count : Math.min(column.count, near[1] + 1);
  const run = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  return [...new Set([...run, current, focused])]
    .filter((page) => page <= column.count)
    .sort((a, b) => a - b);
}

/** The open file, and a promise of it that exists before anything is loaded. */
function usePdf(
  file: Blob,
  password: string,
): { pdf: PDFDocumentProxy | 'failed' | undefined; opening: Promise<PDFDocumentProxy> } {
  const [opened, setOpened] = useState<{ file: Blob; pdf: PDFDocumentProxy | 'failed' }>();
  const { opening, settle } = useMemo(() => {
    let resolve: (pdf: Promise<PDFDocumentProxy>) => void;
    const promise = new Promise<PDFDocumentProxy>((resolver) => {
      resolve = resolver;
    });
    promise.catch(() => undefined);
    return { opening: promise, settle: (pdf: Promise<PDFDocumentProxy>) => resolve(pdf) };
  }, [file, password]);
  useEffect(() => {
    const open = new AbortController();
    const attempt = openRenderer(file, password, open.signal);
    void attempt
      .catch(() => 'failed' as const)
      .then((pdf) => {
        if (open.signal.aborted) return;
        setOpened({ file, pdf });
        settle(attempt);
      });
    return () => open.abort();
  }, [file, password]);
  return { pdf: opened?.file === file ? opened.pdf : undefined, opening };
}

/**
 * A PDF's pages in one scroll, with zoom and selectable text. Only what is in view is drawn. The
 * CSS variable `--view-height` sets its height.
 */
export function DocumentView(props: Props): ReactNode {
  const { file, password = '', firstPage = 1, hiddenFields = [] } = props;
  const t = useTranslations('documentView');
  const { pdf, opening } = usePdf(file, password);
  const count = props.pageCount ?? (typeof pdf === 'object' ? pdf.numPages : 1);
  const view = useMemo(() => new Viewport(count), [file, count]);
  const scroller = useRef<HTMLDivElement>(null);
  // The page with the focus stays, so that scrolling away does not end someone's typing.
  const [focused, setFocused] = useState(1);
  useSyncExternalStore(view.subscribe, view.snapshot, view.snapshot);
  useImperativeHandle(props.ref, () => documentHandle(view, opening), [view, opening]);

  useLayoutEffect(() => {
    if (!scroller.current) return;
    const listening = new AbortController();
    listenForZoom(scroller.current, view, listening.signal);
    const detach = view.attach(scroller.current);
    view.goTo(firstPage);
    return () => {
      listening.abort();
      detach();
    };
  }, [view]);
  useEffect(() => {
    props.onCurrentPage?.(view.current);
  }, [view.current]);

  return (
    <div className="document-view" data-testid="document-view">
      <div className="document-bar">
        {props.tools}
        <ViewControls view={view} />
      </div>
      <div
        className="document-scroller"
        ref={scroller}
        role="region"
        aria-label={props.label ?? t('pages')}
        tabIndex={0}
      >
        <div className="document-pages">
          {pagesToMount(view, focused).map((number) => (
            <Sheet
              key={number}
              {...{ pdf, number, view, hiddenFields }}
              onTap={props.onPageTap}
              onFocus={() => setFocused(number)}
            >
              {props.overlay?.(number)}
            </Sheet>
          ))}
        </div>
      </div>
    </div>
  );
}
