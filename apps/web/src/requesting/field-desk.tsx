import type { Translator } from '@freesign/messages';
import type { Placement, Proposals, RequestFieldType } from '@freesign/pdf';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { useTranslations } from 'use-intl';
import type { Chosen } from '../components/use-file-task.ts';
import { DocumentView, type DocumentHandle } from '../document/document-view.tsx';
import type { Edited } from '../filling/use-history.ts';
import {
  PREFILLED,
  roleOf,
  shownRole,
  withField,
  withoutField,
  type Draft,
  type DraftField,
} from './draft.ts';
import { FieldBox, TagCover } from './field-box.tsx';
import { clearOf, colourOf, newField } from './field-kinds.ts';
import { FieldSettings } from './field-settings.tsx';
import { FieldTools } from './field-tools.tsx';
import { bdi } from './rich-text.tsx';

/** An edit replaces a field's object, which ends its `problem`. */
export interface Shown {
  field: DraftField;
  problem?: string;
}

interface Props {
  chosen: Chosen;
  pageCount: number;
  proposals: Proposals;
  state: Edited<Draft>;
  /** Whose the next field is. */
  owner: string;
  onOwner: (owner: string) => void;
  /** A field to scroll to and select. Each new object does so again. */
  shown: Shown | undefined;
}

type Point = Pick<Placement, 'page' | 'x' | 'y'>;

function nameOf({ signers }: Draft, owner: string, t: Translator<'composing'>): string {
  const index = signers.findIndex(({ key }) => key === owner);
  const signer = signers[index];
  return signer ? shownRole(roleOf(signer, index), t) : '';
}

const boxOf = (id: string): HTMLElement | null | undefined =>
  document.querySelector(`[data-box="${id}"]`)?.parentElement;

/** The document with everyone's fields, and the tools that place and change them. */
export function FieldDesk(props: Props): ReactNode {
  const t = useTranslations('composing');
  const { chosen, proposals, state, owner, shown } = props;
  const { value: draft, edit } = state;
  const view = useRef<DocumentHandle>(null);
  const settings = useRef<HTMLSelectElement>(null);
  const [tool, setTool] = useState<RequestFieldType>();
  const [selectedId, select] = useState<string>();
  const [toFocus, setToFocus] = useState<{ id: string }>();
  const selected = draft.fields.find(({ id }) => id === selectedId);

  useEffect(() => {
    if (toFocus) boxOf(toFocus.id)?.focus();
  }, [toFocus]);
  useEffect(() => {
    if (!shown) return;
    const { id, placement } = shown.field;
    // First, since the field's settings take room from the view.
    select(id);
    void view.current?.reveal(placement).then(() => setToFocus({ id }));
  }, [shown]);
  useEffect(() => setTool(undefined), [owner]);

  async function add(type: RequestFieldType, point: Point, keepsClear: boolean): Promise<void> {
    if (!view.current) return;
    // Checkboxes come in rows, so their tool stays in hand.
    if (type !== 'checkbox') setTool(undefined);
    const field = newField(type, owner, point, await view.current.pageSize(point.page), t);
    if (keepsClear) field.placement = clearOf(field.placement, draft.fields);
    edit((now) => ({ ...now, fields: [...now.fields, field] }));
    setToFocus({ id: field.id });
  }
  const addInView = (type: RequestFieldType): void => {
    if (view.current) void add(type, view.current.centre(), true);
  };
  const tap = (page: number, x: number, y: number): void => {
    if (tool) void add(tool, { page, x, y }, false);
    else select(undefined);
  };

  // Tab would select each later field on its way to the settings, so Enter goes there at once.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') setTool(undefined);
    if (event.key !== 'Enter' || !(event.target as Element).matches('.box')) return;
    event.preventDefault();
    // The settings may have been closed while the focus stayed on the field.
    const id = (event.target as Element).querySelector<HTMLElement>('[data-box]')?.dataset.box;
    flushSync(() => select(id));
    settings.current?.focus();
  };
  const closeSettings = (id: string): void => {
    boxOf(id)?.focus({ preventScroll: true });
    select(undefined);
  };

  const tags = proposals.fields.flatMap((field) => field.tags ?? []);
  const overlay = (page: number): ReactNode => (
    <>
      {tags.map((tag, i) => tag.page === page && <TagCover key={i} placement={tag} />)}
      {draft.fields
        .filter(({ placement }) => placement.page === page)
        .map((field) => (
          <FieldBox
            key={field.id}
            field={field}
            ownerName={nameOf(draft, field.owner, t)}
            colour={colourOf(draft, field.owner)}
            isSelected={field === selected}
            onSelect={() => select(field.id)}
            onMove={(placement) =>
              edit((now) => withField(now, field.id, { placement }), `move ${field.id}`)
            }
            onRemove={() => edit((now) => withoutField(now, field.id))}
          />
        ))}
    </>
  );
  const whereTo = (type: RequestFieldType): ReactNode => {
    const kind = t(`placing.${type}`);
    if (owner === PREFILLED) return t('field.placeOwn', { kind });
    return t.rich('field.place', { kind, owner: nameOf(draft, owner, t), bdi });
  };
  return (
    <>
      <div className="fillable" data-tool={tool} onKeyDown={onKeyDown}>
        <DocumentView
          ref={view}
          file={chosen.file}
          password={chosen.password}
          pageCount={props.pageCount}
          overlay={overlay}
          onPageTap={tap}
          tools={
            <FieldTools
              {...{ state, owner, tool }}
              signaturesOnly={proposals.signaturesOnly}
              onOwner={props.onOwner}
              onTool={setTool}
              onAddInView={addInView}
            />
          }
        />
        <div className="over-document">
          <p className="bubble" role="status">
            {tool && whereTo(tool)}
          </p>
        </div>
      </div>
      {selected && (
        <FieldSettings
          ref={settings}
          field={selected}
          signers={draft.signers}
          problem={selected === shown?.field ? shown.problem : undefined}
          onChange={(changes) =>
            edit((now) => withField(now, selected.id, changes), `set ${selected.id}`)
          }
          onClose={() => closeSettings(selected.id)}
        />
      )}
    </>
  );
}
