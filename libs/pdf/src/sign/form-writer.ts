import { FreeSignError } from '@freesign/crypto';
import { pageOfWidget, readFields, type Field } from '../document/fields.ts';
import {
  boxOfRect,
  LARGE_SHARE,
  normalizeRect,
  rectOfBox,
  uprightMatrix,
  type Placement,
} from '../document/geometry.ts';
import { geometryOf, PageTree, type Page } from '../document/pages.ts';
import { drawCheckbox } from '../draw/appearances.ts';
import { Canvas } from '../draw/canvas.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import { FIELD_FLAG } from '../form/controls.ts';
import { fieldNotFound } from '../form/form-errors.ts';
import { dict, type Dict, type Literal, type Ref } from '../syntax/objects.ts';
import type { Revision } from '../syntax/revision.ts';
import { textString } from '../syntax/text-strings.ts';

/** A form field to add to the file. */
export interface NewField {
  name: string;
  kind: 'signature' | 'text' | 'checkbox';
  /** Absent for a signature that cannot be seen. */
  placement?: Placement;
  /** For a signature: the fields that signing it freezes. */
  locks?: string[];
}

/** A read-only field that is made with its value: a text, or true for a tick. */
export interface FilledField {
  /** Its name is this, with a number that no other field has. */
  prefix: string;
  placement: Placement;
  value: string | true;
  /** Fields of one size with the same object and key here share one appearance. */
  likeness?: { of: object; key: string };
}

/** Draws a widget's appearance on a canvas of the widget's size. */
export type Painter = (canvas: Canvas) => Promise<void> | void;

const PRINT = 4;
const DEFAULT_APPEARANCE = '/Helv 0 Tf 0 g';
/** To find one page reads a part of the page tree. After so many, reading all of it is cheaper. */
const SINGLE_LOOK_UPS = 8;

/** Refuses a box that no new field may have. */
export function checkPlacement({ x, y, width, height }: Placement): void {
  const slack = 1.0001;
  if (!(
    x >= 0 &&
    y >= 0 &&
    width >= 0.005 &&
    height >= 0.005 &&
    x + width <= slack &&
    y + height <= slack
  )) {
    throw new FreeSignError(
      'invalid_placement',
      'The box must have a size and lie on the page, between 0 and 1.',
    );
  }
  if (width * height >= LARGE_SHARE) {
    throw new FreeSignError(
      'invalid_placement',
      'The box must cover less than a quarter of the page.',
      { params: { reason: 'too_large' } },
    );
  }
}

/**
 * Once a file has a form, PDFium draws a comment that has no appearance only if the form has fonts.
 * PDF/A allows none that is not embedded, and no such comment either.
 */
function newForm({ archivePart, revision }: DrawingContext): Dict {
  if (archivePart) return dict({});
  const font = {
    Type: 'Font',
    Subtype: 'Type1',
    BaseFont: 'Helvetica',
    Encoding: 'WinAnsiEncoding',
  };
  return dict({ DR: { Font: { Helv: revision.add(dict(font)) } } });
}

/** Lists a field that is its own widget on its page, and in the file's form. */
export async function listWidget(revision: Revision, page: Page, widget: Ref): Promise<void> {
  // Pages can share one /Annots array, so this page gets its own.
  const annotations = await revision.array((await revision.dict(page.ref))?.get('Annots'));
  await revision.update(page.ref, { Annots: [...annotations, widget] });
  await revision.append(revision.root, ['AcroForm', 'Fields'], widget);
}

/** Adds form fields in one revision, and draws signatures in them. */
export class FormWriter {
  // Both are read through the revision, so that they hold the fields that it has added.
  private fields?: Field[];
  private currentPages?: PageTree;
  private takenNames?: Set<string>;
  private lastNumber = 0;
  private lookUps = 0;
  private readonly appearances = new Map<object, Map<string, Ref>>();

  constructor(
    private readonly context: DrawingContext,
    private readonly pages: PageTree,
  ) {}

  async add({ name, kind, placement, locks }: NewField, appearance?: Painter): Promise<Ref> {
    const { revision } = this.context;
    const lock = locks?.length
      ? dict({ Type: 'SigFieldLock', Action: 'Include', Fields: locks.map(textString) })
      : undefined;
    const states = async (box: Placement): Promise<Literal> => ({
      Yes: await this.draw(box, (canvas) => drawCheckbox(canvas, true)),
      Off: await this.draw(box, (canvas) => drawCheckbox(canvas, false)),
    });
    return this.addWidget(placement, {
      FT: { signature: 'Sig', text: 'Tx', checkbox: 'Btn' }[kind],
      T: textString(name),
      AP: placement && {
        N: kind === 'checkbox' ? await states(placement) : await this.draw(placement, appearance),
      },
      AS: kind === 'checkbox' ? 'Off' : undefined,
      DA: kind === 'text' ? textString(DEFAULT_APPEARANCE) : undefined,
      Lock: lock && revision.add(lock),
    });
  }

  /** Adds a field that nobody is to change, and gives its name. */
  async addFilled(field: FilledField, painter: Painter): Promise<string> {
    const { prefix, placement, value, likeness } = field;
    const name = await this.freeName(prefix);
    const drawn = await this.draw(placement, painter, likeness);
    const entries =
      value === true
        ? {
            FT: 'Btn',
            Ff: FIELD_FLAG.readOnly,
            V: 'Yes',
            AS: 'Yes',
            AP: { N: { Yes: drawn, Off: await this.draw(placement) } },
          }
        : {
            FT: 'Tx',
            Ff: FIELD_FLAG.readOnly | (value.includes('\n') ? FIELD_FLAG.multiline : 0),
            V: textString(value),
            DA: textString(DEFAULT_APPEARANCE),
            AP: { N: drawn },
          };
    await this.addWidget(placement, { T: textString(name), ...entries });
    return name;
  }

  private async freeName(prefix: string): Promise<string> {
    this.takenNames ??= new Set((await readFields(this.context.revision)).map(({ name }) => name));
    for (;;) {
      const name = `${prefix}_${++this.lastNumber}`;
      if (!this.takenNames.has(name)) return name;
    }
  }

  private async page(number: number): Promise<Page> {
    const known = ++this.lookUps > SINGLE_LOOK_UPS ? await this.pages.all() : [];
    return known[number - 1] ?? this.pages.page(number);
  }

  /** Draws an appearance for a widget at this place. */
  async draw(
    placement: Placement,
    painter?: Painter,
    likeness?: FilledField['likeness'],
  ): Promise<Ref> {
    checkPlacement(placement);
    const geometry = await geometryOf(this.context.revision, await this.page(placement.page));
    const [width, height] = [placement.width * geometry.width, placement.height * geometry.height];
    const key = [width, height, geometry.rotation, likeness?.key].join();
    const alike = (likeness && this.appearances.get(likeness.of)) ?? new Map<string, Ref>();
    if (likeness) this.appearances.set(likeness.of, alike);
    const known = alike.get(key);
    if (known) return known;
    const canvas = new Canvas(this.context, width, height);
    await painter?.(canvas);
    const appearance = canvas.toAppearance(uprightMatrix(geometry));
    alike.set(key, appearance);
    return appearance;
  }

  /** Adds a field that is its own widget. */
  async addWidget(
    placement: Placement | undefined,
    entries: Record<string, Literal>,
  ): Promise<Ref> {
    const { revision } = this.context;
    const page = await this.page(placement?.page ?? this.pages.count);
    const geometry = await geometryOf(revision, page);
    const widget = revision.add(
      dict({
        Type: 'Annot',
        Subtype: 'Widget',
        ...entries,
        F: PRINT,
        P: page.ref,
        Rect: placement
          ? rectOfBox(geometry, placement).map((side) => Math.round(side * 1000) / 1000)
          : [0, 0, 0, 0],
        MK: geometry.rotation ? { R: geometry.rotation } : undefined,
      }),
    );
    if (!(await revision.dict((await revision.catalog()).get('AcroForm')))) {
      await revision.update(revision.root, { AcroForm: revision.add(newForm(this.context)) });
    }
    await listWidget(revision, page, widget);
    this.fields = undefined;
    this.currentPages = undefined;
    return widget;
  }

  async find(name: string): Promise<Field> {
    this.fields ??= await readFields(this.context.revision);
    const field = this.fields.find((each) => each.name === name);
    if (!field) throw fieldNotFound(name);
    return field;
  }

  /** Gives each of a field's widgets a new appearance. */
  async paint(field: Field, painter: Painter): Promise<void> {
    const { revision } = this.context;
    for (const widget of field.widgets) {
      this.currentPages ??= await PageTree.of(revision);
      const page = await pageOfWidget(revision, this.currentPages, widget);
      const rect = normalizeRect(
        (await revision.numbers(widget.dict.get('Rect'), 4)) ?? [0, 0, 0, 0],
      );
      if (!page || rect[2] === rect[0] || rect[3] === rect[1]) continue;
      const geometry = await geometryOf(revision, page);
      const { width, height } = boxOfRect(geometry, rect);
      const canvas = new Canvas(this.context, width * geometry.width, height * geometry.height);
      await painter(canvas);
      await revision.update(widget.ref, {
        AP: { N: canvas.toAppearance(uprightMatrix(geometry)) },
      });
    }
  }
}
