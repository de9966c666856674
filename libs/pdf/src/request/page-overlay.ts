import { fromLatin1 } from '@freesign/crypto';
import {
  IDENTITY,
  normalizeRect,
  rectOfBox,
  transformRect,
  uprightMatrix,
  type Matrix,
  type Placement,
  type Rect,
} from '../document/geometry.ts';
import { readPageContent } from '../document/page-content.ts';
import { geometryOf, type Page, type PageTree } from '../document/pages.ts';
import { heightOf, widthOf } from '../document/rects.ts';
import { Canvas } from '../draw/canvas.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import type { Painter } from '../sign/form-writer.ts';
import { deflated } from '../syntax/filters.ts';
import { dict, type PdfValue, type Ref } from '../syntax/objects.ts';

interface Layer {
  page: Page;
  operators: string[];
  drawings: Record<string, Ref>;
  conditions: Record<string, PdfValue>;
}

/** Drawings that become part of the file's own pages, over what those show. */
export class PageOverlay {
  private readonly layers = new Map<number, Layer>();

  constructor(
    private readonly context: DrawingContext,
    private readonly pages: PageTree,
  ) {}

  /** Draws in a box of a page as it is displayed. */
  async draw(placement: Placement, painter: Painter): Promise<void> {
    const page = await this.pages.page(placement.page);
    const geometry = await geometryOf(this.context.revision, page);
    const [width, height] = [placement.width * geometry.width, placement.height * geometry.height];
    const canvas = new Canvas(this.context, width, height);
    await painter(canvas);
    await this.place(
      page,
      canvas.toAppearance(uprightMatrix(geometry)),
      rectOfBox(geometry, placement),
    );
  }

  /** Fits a form XObject into a rectangle, as a viewer does with an annotation's appearance. */
  async place(page: Page, drawing: Ref, rect: Rect, condition: PdfValue = null): Promise<void> {
    const { revision } = this.context;
    const entries = (await revision.stream(drawing))?.dict;
    const bounds = await revision.numbers(entries?.get('BBox'), 4);
    const matrix = ((await revision.numbers(entries?.get('Matrix'), 6)) ?? IDENTITY) as Matrix;
    const from = transformRect(normalizeRect(bounds ?? [0, 0, 0, 0]), matrix);
    const [across, up] = [widthOf(rect) / widthOf(from), heightOf(rect) / heightOf(from)];
    const fit = [across, 0, 0, up, rect[0] - from[0] * across, rect[1] - from[1] * up];
    if (!fit.every((number) => Math.abs(number) < 1e9)) return;

    const layer = this.layers.get(page.number) ?? {
      page,
      operators: [],
      drawings: {},
      conditions: {},
    };
    this.layers.set(page.number, layer);
    const name = `D${layer.operators.length}`;
    const painted = `q ${fit.map((number) => number.toFixed(5)).join(' ')} cm /${name} Do Q`;
    layer.drawings[name] = drawing;
    if (condition) layer.conditions[name] = condition;
    layer.operators.push(condition ? `/OC /${name} BDC ${painted} EMC` : painted);
  }

  /** Adds what was drawn to the pages' content. Call it once. */
  async finish(): Promise<void> {
    for (const layer of this.layers.values()) await this.addToPage(layer);
  }

  private async addToPage({ page, operators, drawings, conditions }: Layer): Promise<void> {
    const { revision } = this.context;
    const overlay = deflated(fromLatin1(operators.join('\n')), {
      Type: 'XObject',
      Subtype: 'Form',
      BBox: [...(await geometryOf(revision, page)).visible],
      Resources: { XObject: drawings, Properties: conditions },
    });
    const ref = revision.add(overlay);
    const name = `FreeSign${ref.number}`;
    const resources = (await revision.dict(page.dict.get('Resources'))) ?? dict({});
    const known = (await revision.dict(resources.get('XObject'))) ?? dict({});
    // The page's own content may end with its coordinates changed, and with states left open.
    const { openStates = 0 } = await readPageContent(revision.file, page);
    const content = (text: string): Ref => revision.add(deflated(fromLatin1(text)));
    const own = page.dict.get('Contents');
    const parts = (await revision.stream(own)) ? [own] : await revision.array(own);
    await revision.update(page.ref, {
      Resources: resources.with({ XObject: known.with({ [name]: ref }) }),
      Contents: [
        content('q\n'),
        ...parts,
        content(`\n${'Q\n'.repeat(openStates + 1)}/${name} Do\n`),
      ],
    });
  }
}
