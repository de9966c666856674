import { FreeSignError } from '@freesign/crypto';
import { damaged, LIMITS, pastLimit } from '../limits.ts';
import type { ObjectStore } from '../syntax/object-store.ts';
import { Dict, Ref, type PdfValue } from '../syntax/objects.ts';
import { normalizeRect, type PageGeometry, type Rect } from './geometry.ts';

export interface Page {
  ref: Ref;
  /** From 1. */
  number: number;
  /** The page's dictionary, with what it inherits filled in. */
  dict: Dict;
}

const INHERITED = ['Resources', 'MediaBox', 'CropBox', 'Rotate'];

/**
 * Up to this many pages the whole tree is checked. Past it, its counts are believed, so that size
 * costs nothing.
 */
const CHECKED_PAGES = 100;

interface TreeNode {
  ref: Ref;
  dict: Dict;
  kids: PdfValue[] | undefined;
  depth: number;
}

async function readNode(store: ObjectStore, ref: PdfValue, parent?: TreeNode): Promise<TreeNode> {
  const own = await store.dict(ref);
  if (!own || !(ref instanceof Ref)) throw damaged('a page is missing');
  const depth = parent ? parent.depth + 1 : 0;
  if (depth > LIMITS.nesting) throw damaged('its page tree has a loop, or nests too deep');
  const missing = INHERITED.filter((key) => !own.has(key) && parent?.dict.has(key));
  const dict = missing.length
    ? own.with(Object.fromEntries(missing.map((key) => [key, parent?.dict.get(key)])))
    : own;
  const isBranch = own.has('Kids') && (await store.name(own.get('Type'))) !== 'Page';
  return { ref, dict, depth, kids: isBranch ? await store.array(own.get('Kids')) : undefined };
}

/** A file's pages, read only as far as they are asked for. */
export class PageTree {
  private walked?: Promise<{ pages: Page[]; branches: Page[] }>;

  private constructor(
    private readonly store: ObjectStore,
    private readonly root: TreeNode,
    readonly count: number,
  ) {}

  static async of(store: ObjectStore): Promise<PageTree> {
    const root = await readNode(store, (await store.catalog()).get('Pages'));
    return new PageTree(store, root, (await store.number(root.dict.get('Count'))) ?? 0);
  }

  get rootRef(): Ref {
    return this.root.ref;
  }

  async check(): Promise<void> {
    if (!this.root.kids || !Number.isSafeInteger(this.count) || this.count < 1)
      throw damaged('it has no pages');
    if (this.count <= CHECKED_PAGES && (await this.all()).length !== this.count)
      throw damaged('its page count is wrong');
  }

  async all(): Promise<Page[]> {
    this.walked ??= this.walk();
    return (await this.walked).pages;
  }

  /** The inner nodes of the tree. */
  async branches(): Promise<Page[]> {
    this.walked ??= this.walk();
    return (await this.walked).branches;
  }

  private async walk(): Promise<{ pages: Page[]; branches: Page[] }> {
    const pages: Page[] = [];
    const branches: Page[] = [];
    const seen = new Set<number>();
    const visit = async (node: TreeNode): Promise<void> => {
      if (seen.has(node.ref.number))
        throw damaged('its page tree has a loop, or lists a page twice');
      seen.add(node.ref.number);
      if (seen.size > LIMITS.treeNodes) throw pastLimit(`it may have ${LIMITS.treeNodes} pages`);
      const list = node.kids ? branches : pages;
      list.push({
        ref: node.ref,
        dict: node.dict,
        number: pages.length + 1,
      });
      for (const kid of node.kids ?? []) await visit(await readNode(this.store, kid, node));
    };
    await visit(this.root);
    return { pages, branches };
  }

  /** Reads only the nodes on the way to the page, from the end: signatures mostly go there. */
  async page(number: number): Promise<Page> {
    if (!Number.isInteger(number) || number < 1 || number > this.count) {
      throw new FreeSignError(
        'page_out_of_range',
        `There is no page ${number}: this PDF has ${this.count}.`,
        { params: { page: number, count: this.count } },
      );
    }
    let node = this.root;
    let toSkip = this.count - number;
    for (let at = node.kids?.length ?? 0, steps = 0; node.kids; steps++) {
      if (at === 0 || steps > LIMITS.treeNodes) throw damaged('its page count is wrong');
      at--;
      const kid = await readNode(this.store, node.kids[at] ?? null, node);
      const pages = kid.kids ? ((await this.store.number(kid.dict.get('Count'))) ?? 0) : 1;
      if (pages <= toSkip) {
        toSkip -= pages;
      } else {
        node = kid;
        at = kid.kids?.length ?? 0;
      }
    }
    return { ref: node.ref, dict: node.dict, number };
  }
}

const LETTER: Rect = [0, 0, 612, 792];

/** A page's visible area and rotation, with a viewer's defaults for what is missing or absurd. */
export async function geometryOf(store: ObjectStore, { dict }: Page): Promise<PageGeometry> {
  const hasArea = (rect: Rect): boolean => rect[2] > rect[0] && rect[3] > rect[1];
  const box = async (key: string, fallback: Rect): Promise<Rect> => {
    const rect = normalizeRect((await store.numbers(dict.get(key), 4)) ?? fallback);
    return hasArea(rect) ? rect : fallback;
  };
  const media = await box('MediaBox', LETTER);
  const crop = normalizeRect(await box('CropBox', media));
  const shared: Rect = [
    Math.max(crop[0], media[0]),
    Math.max(crop[1], media[1]),
    Math.min(crop[2], media[2]),
    Math.min(crop[3], media[3]),
  ];
  const visible = hasArea(shared) ? shared : media;
  const degrees = (await store.number(dict.get('Rotate'))) ?? 0;
  const turn = ((degrees % 360) + 360) % 360;
  const rotation = turn === 90 || turn === 180 || turn === 270 ? turn : 0;
  const unit = Math.abs((await store.number(dict.get('UserUnit'))) ?? 1) || 1;
  const across = (visible[2] - visible[0]) * unit;
  const down = (visible[3] - visible[1]) * unit;
  return rotation % 180
    ? { visible, rotation, width: down, height: across }
    : { visible, rotation, width: across, height: down };
}
