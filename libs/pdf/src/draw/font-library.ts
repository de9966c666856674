import type { Font } from 'fontkit';
import { needsHarfBuzz, SHAPER_FILE, SYMBOL_FILES, type FontLoader } from './font-files.ts';
import { HarfBuzz, type Shaper } from './harfbuzz.ts';
import { unpackFont } from './woff.ts';

/** A loaded font. fontkit reads its glyphs, and shapes it too unless it has a shaper. */
export interface Face {
  font: Font;
  shaper?: Shaper;
}

/** Loads each font once, when it is first needed. What failed to load is tried again. */
export class FontLibrary {
  private readonly faces = new Map<string, Promise<Face>>();
  private harfBuzz?: Promise<HarfBuzz>;

  constructor(private readonly load: FontLoader) {}

  async face(file: string): Promise<Face> {
    if (SYMBOL_FILES.includes(file)) await Promise.all(SYMBOL_FILES.map((each) => this.once(each)));
    return this.once(file);
  }

  private once(file: string): Promise<Face> {
    const known = this.faces.get(file);
    if (known) return known;
    const face = this.open(file);
    face.catch(() => this.faces.delete(file));
    this.faces.set(file, face);
    return face;
  }

  private async open(file: string): Promise<Face> {
    const [kit, bytes, harfBuzz] = await Promise.all([
      import('./font-kit.ts'),
      this.load(file),
      needsHarfBuzz(file) ? this.startHarfBuzz() : undefined,
    ]);
    const trueType = unpackFont(bytes);
    return { font: kit.readFont(trueType), shaper: harfBuzz?.shaperFor(trueType) };
  }

  private startHarfBuzz(): Promise<HarfBuzz> {
    this.harfBuzz ??= this.load(SHAPER_FILE)
      .then((binary) => HarfBuzz.start(binary))
      .catch((error: unknown) => {
        this.harfBuzz = undefined;
        throw error;
      });
    return this.harfBuzz;
  }
}
