import type { RequestFieldType } from '@freesign/pdf';
import type { CSSProperties, ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Icon, TOOLS, UndoButtons } from '../filling/toolbar.tsx';
import type { Edited } from '../filling/use-history.ts';
import { PREFILLED, type Draft } from './draft.ts';
import { colourOf, KINDS, TYPES } from './field-kinds.ts';
import { OwnerOptions } from './field-settings.tsx';

interface Props {
  state: Edited<Draft>;
  signaturesOnly: boolean;
  /** Whose the next field is. */
  owner: string;
  onOwner: (owner: string) => void;
  tool: RequestFieldType | undefined;
  onTool: (tool: RequestFieldType | undefined) => void;
  /** A keyboard cannot point at a place, so it adds to the page in view, to be moved from there. */
  onAddInView: (type: RequestFieldType) => void;
}

const iconOf = (type: RequestFieldType): string =>
  KINDS[type].icon ?? TOOLS[type as keyof typeof TOOLS].icon;

/** The tools that place a field, and for whom. */
export function FieldTools(props: Props): ReactNode {
  const t = useTranslations('composing');
  const { state, signaturesOnly, owner, tool, onTool } = props;
  const draft = state.value;
  const isAllowed = (type: RequestFieldType): boolean => {
    if (owner === PREFILLED) return KINDS[type].takesValue === true;
    return !signaturesOnly || !draft.fields.some((field) => field.owner === owner);
  };
  return (
    <>
      <div className="fill-tools request-tools" role="group" aria-label={t('field.add')}>
        {(signaturesOnly ? (['signature'] as const) : TYPES).map((type) => (
          <button
            key={type}
            type="button"
            aria-pressed={tool === type}
            disabled={!isAllowed(type)}
            onClick={({ detail: clicks }) => {
              if (clicks === 0) props.onAddInView(type);
              else onTool(tool === type ? undefined : type);
            }}
            data-testid={`add-${type}-button`}
          >
            <Icon path={iconOf(type)} />
            {t(`kinds.${type}`)}
          </button>
        ))}
      </div>
      <div className="fill-tools">
        <label className="owner" style={{ '--box': colourOf(draft, owner) } as CSSProperties}>
          {t('field.newFor')}
          <select
            value={owner}
            onChange={({ target }) => props.onOwner(target.value)}
            data-testid="owner-select"
          >
            <OwnerOptions signers={draft.signers} mayBePrefilled={!signaturesOnly} />
          </select>
        </label>
        <UndoButtons onUndo={state.undo} onRedo={state.redo} />
      </div>
    </>
  );
}
