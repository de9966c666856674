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
import { geometryOf, PageTree } from '../document/pages.ts';
import { drawCheckbox } from '../draw/appearances.ts';
import { Canvas } from '../draw/canvas.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import { dict, type Literal, type Ref } from '../syntax/objects.ts';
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

/** Draws a widget's appearance on a canvas of the widget's size. */
export type Painter = (canvas: Canvas) => Promise<void> | void;

const PRINT = 4;

function checkPlacement({ x, y, width, height }: Placement): void {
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
    );
  }
}

/** Adds and fills form fields in one revision. */
export class FormWriter {
  // Both are read through the revision, so that they hold the fields that it has added.
  private fields?: Field[];
  private currentPages?: PageTree;

  constructor(
    private readonly context: DrawingContext,
    private readonly pages: PageTree,
  ) {}

  async add({ name, kind, placement, locks }: NewField, appearance?: Painter): Promise<Ref> {
    const { revision } = this.context;
    if (placement) checkPlacement(placement);
    const page = await this.pages.page(placement?.page ?? this.pages.count);
    const geometry = await geometryOf(revision, page);
    const paint = async (painter?: Painter): Promise<Ref> => {
      const canvas = new Canvas(
        this.context,
        (placement?.width ?? 0) * geometry.width,
        (placement?.height ?? 0) * geometry.height,
      );
      await painter?.(canvas);
      return canvas.toAppearance(uprightMatrix(geometry));
    };
    const states = async (): Promise<Literal> => ({
      Yes: await paint((canvas) => drawCheckbox(canvas, true)),
      Off: await paint((canvas) => drawCheckbox(canvas, false)),
    });
    const lock = locks?.length
      ? dict({ Type: 'SigFieldLock', Action: 'Include', Fields: locks.map(textString) })
      : undefined;
    const widget = revision.add(
      dict({
        Type: 'Annot',
        Subtype: 'Widget',
        FT: { signature: 'Sig', text: 'Tx', checkbox: 'Btn' }[kind],
        T: textString(name),
        F: PRINT,
        P: page.ref,
        Rect: placement
          ? rectOfBox(geometry, placement).map((side) => Math.round(side * 1000) / 1000)
          : [0, 0, 0, 0],
        MK: geometry.rotation ? { R: geometry.rotation } : undefined,
        AP: placement && { N: kind === 'checkbox' ? await states() : await paint(appearance) },
        AS: kind === 'checkbox' ? 'Off' : undefined,
        DA: kind === 'text' ? textString('/Helv 0 Tf 0 g') : undefined,
        Lock: lock && revision.add(lock),
      }),
    );
    // Pages can share one /Annots array, so this page gets its own.
    const annotations = await revision.array((await revision.dict(page.ref))?.get('Annots'));
    await revision.update(page.ref, { Annots: [...annotations, widget] });
    if (!(await revision.dict((await revision.catalog()).get('AcroForm')))) {
      await revision.update(revision.root, { AcroForm: revision.add(dict({})) });
    }
    await revision.append(revision.root, ['AcroForm', 'Fields'], widget);
    this.fields = undefined;
    this.currentPages = undefined;
    return widget;
  }

  async find(name: string): Promise<Field> {
    this.fields ??= await readFields(this.context.revision);
    const field = this.fields.find((each) => each.name === name);
    if (!field)
      throw new FreeSignError('field_not_found', `This PDF has no field named "${name}".`);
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
