import { fromLatin1 } from '@freesign/crypto';
import type { Box, Matrix } from '../document/geometry.ts';
import { deflated } from '../syntax/filters.ts';
import { dict, type Dict, type Ref } from '../syntax/objects.ts';
import type { DrawingContext } from './drawing-context.ts';
import { list, showRun, strokeRun } from './text-operators.ts';
import type { Line } from './typesetter.ts';

/** Red, green and blue, each from 0 to 1. */
export type Color = readonly [number, number, number];
export type Point = readonly [number, number];

export const COLORS = {
  text: [0.08, 0.1, 0.13],
  muted: [0.36, 0.39, 0.44],
  rule: [0.78, 0.8, 0.83],
  pen: [0.07, 0.16, 0.45],
  paper: [1, 1, 1],
  black: [0, 0, 0],
} as const satisfies Record<string, Color>;

/** How far a backing reaches past the ink, in points. */
const BACKING = 1.2;

/** A drawing surface in points, measured from its top left. */
export class Canvas {
  /** Whether what is drawn from now on gets a white edge, to be read on a dark page. */
  hasBacking = false;
  /** Painted first, so that one thing's edge never cuts into another. */
  private readonly backing: string[] = [];
  private readonly operators: string[] = [];
  private readonly fonts: Record<string, Ref> = {};
  private readonly images: Record<string, Ref> = {};

  constructor(
    readonly context: DrawingContext,
    readonly width: number,
    readonly height: number,
  ) {}

  fill(boxes: readonly Box[], color: Color): void {
    const path = boxes.map(
      ({ x, y, width, height }) => `${list(x, this.height - y - height, width, height)} re`,
    );
    this.operators.push(`${list(...color)} sc ${path.join(' ')} f`);
  }

  stroke(paths: readonly (readonly Point[])[], thickness: number, color: Color): void {
    const at = ([x, y]: Point): string => list(x, this.height - y);
    // The first point is repeated, so that a path of one point is a dot.
    const drawn = paths.flatMap((path) => {
      const [first] = path;
      return first ? [`${at(first)} m ${path.map(at).join(' l ')} l`] : [];
    });
    this.operators.push(`${list(...color)} SC ${list(thickness)} w 1 J 1 j ${drawn.join(' ')} S`);
    if (this.hasBacking)
      this.backing.push(`${list(thickness + 2 * BACKING)} w ${drawn.join(' ')} S`);
  }

  image(image: Ref, { x, y, width, height }: Box): void {
    this.images[`I${image.number}`] = image;
    this.back({ x, y, width, height });
    this.operators.push(
      `q ${list(width, 0, 0, height, x, this.height - y - height)} cm /I${image.number} Do Q`,
    );
  }

  qrCode(text: string, x: number, y: number, size: number): void {
    const data = this.context.qrCode(text);
    const cell = size / data.length;
    const dark = data.flatMap((row, down) =>
      row.flatMap((isDark, across) =>
        isDark ? [{ x: x + across * cell, y: y + down * cell, width: cell, height: cell }] : [],
      ),
    );
    this.back({ x, y, width: size, height: size });
    this.fill(dark, COLORS.black);
  }

  /** Lays a white box under whatever is drawn, if the canvas has a backing. */
  back({ x, y, width, height }: Box): void {
    if (this.hasBacking)
      this.backing.push(`${list(x, this.height - y - height, width, height)} re f`);
  }

  text(line: Line, x: number, baseline: number, size: number, color: Color): void {
    this.operators.push(`${list(...color)} sc`);
    const pen = { x, y: this.height - baseline, size };
    for (const run of line.runs) {
      const embedded = this.context.embedded(run.font);
      this.fonts[`F${embedded.ref.number}`] = embedded.ref;
      if (this.hasBacking) this.backing.push(...strokeRun(run, pen, 2 * BACKING));
      this.operators.push(...showRun(run, embedded, pen));
      pen.x += (run.width * size) / run.font.unitsPerEm;
    }
  }

  private content(): string {
    // A verifier can tell that an empty field hides nothing only where its appearance is empty.
    if (this.operators.length === 0) return '';
    const white = list(...COLORS.paper);
    const backing = this.backing.length ? [`${white} sc ${white} SC 1 J 1 j`, ...this.backing] : [];
    return ['/Ink cs /Ink CS', ...backing, ...this.operators].join('\n');
  }

  private resources(): Dict {
    return dict({
      ColorSpace: { Ink: this.context.colorSpace },
      Font: this.fonts,
      XObject: this.images,
    });
  }

  /** The drawing as a form XObject, which is what a widget shows. */
  toAppearance(matrix: Matrix): Ref {
    const BBox = [0, 0, this.width, this.height].map((side) => Number(list(side)));
    const entries = {
      Type: 'XObject',
      Subtype: 'Form',
      BBox,
      Matrix: [...matrix],
      Resources: this.resources(),
    };
    return this.context.revision.add(deflated(fromLatin1(this.content()), entries));
  }

  /**
   * Adds the drawing as the file's last page. In a tagged file it is an artifact, as it is in no
   * structure tree.
   */
  async appendAsPage(pagesRoot: Ref, isTagged = false): Promise<Ref> {
    const { revision } = this.context;
    const content = isTagged ? `/Artifact BMC\n${this.content()}\nEMC` : this.content();
    const MediaBox = [0, 0, this.width, this.height];
    const Contents = revision.add(deflated(fromLatin1(content)));
    // CropBox and Rotate are spelt out because the page would otherwise inherit the document's.
    const entries = { Type: 'Page', Parent: pagesRoot, MediaBox, CropBox: MediaBox, Rotate: 0 };
    const page = revision.add(dict({ ...entries, Resources: this.resources(), Contents }));
    const count = (await revision.number((await revision.dict(pagesRoot))?.get('Count'))) ?? 0;
    await revision.append(pagesRoot, ['Kids'], page);
    await revision.update(pagesRoot, { Count: count + 1 });
    return page;
  }
}

/** The largest box of a given shape inside another, at its left and centred vertically. */
export function fitInside(area: Box, aspect: number): Box {
  const width = Math.min(area.width, area.height * aspect);
  return {
    x: area.x,
    y: area.y + (area.height - width / aspect) / 2,
    width,
    height: width / aspect,
  };
}
