import type { Allowance, Form, Placement, Suggestion } from '@freesign/pdf';
import { useEffect, useState, type RefObject } from 'react';
import type { DocumentHandle } from '../document/document-view.tsx';
import { isOn, withAdded, type Added, type Filling, type Kind } from './filling.ts';
import { boxAt, copiedTo, scaleOf } from './sizes.ts';
import { USUAL_SIZE } from './text-box.ts';
import type { FillingState } from './use-filling.ts';

/** Stands for the signature itself where an addition has its id. */
export const SIGNATURE = 'signature';

/** The ways to put something new on a page, as far as the file allows them. */
export interface Adding {
  kinds: Kind[];
  /** What the next tap on a page adds. */
  tool: Kind | undefined;
  setTool: (tool: Kind | undefined) => void;
  selected: string | undefined;
  select: (id: string | undefined) => void;
  /** Selects a box that is in view, and gives it the keyboard. */
  focus: (id: string) => void;
  /** The suggestions that the file allows. */
  allowed: Suggestion[];
  /** Those of them that are not yet taken. */
  suggestions: Suggestion[];
  /** Whether another signature would be a repeat of the first, and not move it. */
  signsAgain: boolean;
  tap: (page: number, x: number, y: number) => Promise<void>;
  addInView: (kind: Kind) => Promise<void>;
  accept: (suggestion: Suggestion) => void;
  copyToEveryPage: (initials: Added) => Promise<void>;
}

interface Setting {
  view: RefObject<DocumentHandle | null>;
  form: Form;
  allowance: Allowance;
  pageCount: number;
  suggestions: Suggestion[];
}

const sheetHeightOnScreen = (page: number): number =>
  document.querySelector(`.sheet[data-page="${page}"]`)?.clientHeight ?? 0;

function isTaken({ field, placement }: Suggestion, { target, additions }: Filling): boolean {
  if (target && 'field' in target && target.field === field) return true;
  const own = target && 'placement' in target ? [target] : [];
  return [...own, ...additions].some(
    (other) => isOn(other.placement, placement) || isOn(placement, other.placement),
  );
}

export function useAdding(
  { filling, edit }: FillingState,
  { view, form, allowance, pageCount, suggestions }: Setting,
): Adding {
  const [tool, setTool] = useState<Kind>();
  const [selected, select] = useState<string>();
  const [toFocus, setToFocus] = useState<{ id: string }>();
  const focus = (id: string): void => {
    select(id);
    setToFocus({ id });
  };
  useEffect(() => {
    const content = toFocus && document.querySelector(`[data-box="${toFocus.id}"]`);
    const element = content?.querySelector('textarea.new') ?? content?.closest('.box');
    if (element instanceof HTMLElement) element.focus({ preventScroll: true });
  }, [toFocus]);
  useEffect(() => {
    const onKeyDown = ({ key }: KeyboardEvent): void => {
      if (key === 'Escape') setTool(undefined);
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);

  const kinds: Kind[] = form.canAdd ? ['text', 'date', 'tick', 'initials'] : [];
  if (allowance.newField && allowance.newVisibleField) kinds.push('signature');
  const { target } = filling;
  const signsAgain = form.canAdd && !!target && ('placement' in target || 'field' in target);

  function add(kind: Kind, placement: Placement, more: Partial<Added> = {}): string {
    if (kind === 'signature' && !signsAgain) {
      edit((now) => ({ ...now, target: { placement } }));
      return SIGNATURE;
    }
    const id = crypto.randomUUID();
    edit((now) => withAdded(now, [{ id, kind, placement, ...more }]));
    return id;
  }

  async function addAt(kind: Kind, page: number, x: number, y: number): Promise<void> {
    if (!view.current) return;
    const sheet = await view.current.pageSize(page);
    const placement = boxAt(kind, { page, x, y }, sheet);
    const fontSize = USUAL_SIZE * scaleOf(sheet);
    focus(add(kind, placement, { fontSize, text: kind === 'text' ? '' : undefined }));
    const isTooSmallToType = placement.height * sheetHeightOnScreen(page) < 20;
    if (kind === 'text' && isTooSmallToType) await view.current?.reveal(placement, { zoom: true });
  }

  async function tap(page: number, x: number, y: number): Promise<void> {
    if (!tool) return select(undefined);
    // Ticks come in rows, so their tool stays in hand.
    if (tool !== 'tick') setTool(undefined);
    await addAt(tool, page, x, y);
  }

  async function addInView(kind: Kind): Promise<void> {
    const { page = 1, x = 0.5, y = 0.5 } = view.current?.centre() ?? {};
    setTool(undefined);
    await addAt(kind, page, x, y);
  }

  function accept({ kind, placement, field }: Suggestion): void {
    setTool(undefined);
    if (field === undefined)
      return focus(add(kind === 'name' ? 'text' : kind, placement, { fontSize: USUAL_SIZE }));
    edit((now) => ({ ...now, target: { field } }));
    select(undefined);
  }

  async function copyToEveryPage({ placement }: Added): Promise<void> {
    const handle = view.current;
    if (!handle) return;
    const from = await handle.pageSize(placement.page);
    const copies = await Promise.all(
      Array.from({ length: pageCount }, async (_, i): Promise<Added> => {
        const page = i + 1;
        const asked = suggestions.find((s) => s.kind === 'initials' && s.placement.page === page);
        const at = asked?.placement ?? copiedTo(page, await handle.pageSize(page), placement, from);
        return { id: crypto.randomUUID(), kind: 'initials', placement: at };
      }),
    );
    edit((now) => {
      const done = pagesWithInitials(now);
      return withAdded(
        now,
        copies.filter((copy) => !done.has(copy.placement.page)),
      );
    });
  }

  const allowed = suggestions.filter(
    ({ kind, field }) => field !== undefined || kinds.includes(kind === 'name' ? 'text' : kind),
  );
  return {
    kinds,
    tool,
    setTool,
    selected,
    select,
    focus,
    allowed,
    suggestions: allowed.filter((each) => !isTaken(each, filling)),
    signsAgain,
    tap,
    addInView,
    accept,
    copyToEveryPage,
  };
}

export const pagesWithInitials = ({ additions }: Filling): Set<number> =>
  new Set(
    additions.filter(({ kind }) => kind === 'initials').map(({ placement }) => placement.page),
  );
