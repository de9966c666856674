import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Kind } from './filling.ts';

/** Each tool's icon, on a grid of 24. */
export const TOOLS: Record<Kind, { icon: string }> = {
  text: { icon: 'M5 7V5h14v2M12 5v14M9 19h6' },
  date: { icon: 'M4 6h16v14H4zM4 11h16M8 3v5M16 3v5' },
  tick: { icon: 'M5 13l4.5 4.5L19 7' },
  initials: { icon: 'M2 18L6.5 6 11 18M3.5 14h6M15 12h3a3 3 0 000-6h-3v12h4a3 3 0 000-6' },
  signature: { icon: 'M3 16c4-2 7-7 6-10S5 8 7 15c1 3 4-5 6-4s0 4 2 4 3-2 6-2M3 20h18' },
};

/** A line drawing on a grid of 24. */
export function Icon({ path }: { path: string }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden>
      <path d={path} />
    </svg>
  );
}

interface Props {
  kinds: Kind[];
  tool: Kind | undefined;
  onTool: (tool: Kind | undefined) => void;
  /** A keyboard cannot point at a place, so it adds to the page in view, to be moved from there. */
  onAddInView: (kind: Kind) => void;
  onUndo: (() => void) | undefined;
  onRedo: (() => void) | undefined;
}

/** The tools that add something to a page, and undo and redo. */
export function Toolbar({ kinds, tool, onTool, onAddInView, onUndo, onRedo }: Props): ReactNode {
  const t = useTranslations('filling');
  return (
    <div className="fill-tools adding-tools" role="group" aria-label={t('tools.region')}>
      {kinds.map((kind) => (
        <button
          key={kind}
          type="button"
          aria-pressed={tool === kind}
          onClick={({ detail: clicks }) => {
            if (clicks === 0) onAddInView(kind);
            else onTool(tool === kind ? undefined : kind);
          }}
          data-testid={`tool-${kind}`}
        >
          <Icon path={TOOLS[kind].icon} />
          {t(kind === 'signature' ? 'tools.sign' : `kinds.${kind}`)}
        </button>
      ))}
      <UndoButtons onUndo={onUndo} onRedo={onRedo} />
    </div>
  );
}

export function UndoButtons({ onUndo, onRedo }: Pick<Props, 'onUndo' | 'onRedo'>): ReactNode {
  const t = useTranslations('filling.tools');
  return (
    <>
      <button
        type="button"
        className="undo in-time"
        aria-label={t('undo')}
        title={t('undo')}
        disabled={!onUndo}
        onClick={onUndo}
        data-testid="undo-button"
      >
        <Icon path="M8 5L4 9l4 4M4 9h11a5 5 0 010 10h-4" />
      </button>
      <button
        type="button"
        className="in-time"
        aria-label={t('redo')}
        title={t('redo')}
        disabled={!onRedo}
        onClick={onRedo}
        data-testid="redo-button"
      >
        <Icon path="M16 5l4 4-4 4M20 9H9a5 5 0 000 10h4" />
      </button>
    </>
  );
}
