import type { Font } from 'fontkit';
import { encode } from 'uqr';
import { dict, type Ref } from '../syntax/objects.ts';
import type { Revision } from '../syntax/revision.ts';
import { EmbeddedFont } from './embedded-font.ts';
import { handwritingOf } from './handwriting-picture.ts';
import { embedPicture, lightened, type Picture } from './picture.ts';
import type { Typesetter } from './typesetter.ts';

/** What all the drawings of one revision share: its fonts, colour space, QR codes and pictures. */
export class DrawingContext {
  /**
   * Close to sRGB. PDF/A allows a calibrated space whatever the file's output intent is, and
   * DeviceRGB not.
   */
  readonly colorSpace: Ref;
  /** The appearances that show a mark in a field, by the mark and then by size and text. */
  readonly markAppearances = new Map<object, Map<string, Ref>>();
  private readonly publicTexts = new Set<string>();
  private readonly fonts = new Map<Font, EmbeddedFont>();
  private readonly qrCodes = new Map<string, boolean[][]>();
  private readonly pictures = new Map<Picture, { ref: Ref; aspect: number }>();

  constructor(
    readonly revision: Revision,
    readonly typesetter: Typesetter,
    /** The part of PDF/A that the file claims, if any. */
    readonly archivePart?: number,
    private readonly maxPictureBytes = Infinity,
  ) {
    const Matrix = [0.4124, 0.2126, 0.0193, 0.3576, 0.7152, 0.1192, 0.1805, 0.0722, 0.9505];
    const space = dict({
      array: ['CalRGB', { WhitePoint: [0.9505, 1, 1.089], Gamma: [2.2, 2.2, 2.2], Matrix }],
    });
    this.colorSpace = revision.add(space.get('array'));
  }

  /** Notes texts that the server knows anyway, such as the signer's name. */
  disclose(...texts: string[]): void {
    for (const text of texts) this.publicTexts.add(text);
  }

  /** Only a disclosed text may be set from a font's slices. */
  typesetterFor(text: string): Typesetter {
    return this.typesetter.with({ isPublic: this.publicTexts.has(text) });
  }

  /**
   * Refuses a text that cannot be drawn. Nobody is refused for their name, so the characters of a
   * disclosed text pass, in any field, and show as boxes.
   */
  async require(text: string): Promise<void> {
    const excused = [...this.publicTexts].join(' ');
    const missing = await this.typesetterFor(text).missing(text);
    const refused = missing.filter((character) => !excused.includes(character));
    if (refused.length > 0) await this.typesetter.require(refused.join(' '));
  }

  qrCode(text: string): boolean[][] {
    const modules = this.qrCodes.get(text) ?? encode(text, { ecc: 'L', border: 2 }).data;
    this.qrCodes.set(text, modules);
    return modules;
  }

  /** A picture of a signature is embedded once, however many pages show it. */
  handwritingImage(picture: Picture): { ref: Ref; aspect: number } {
    const known = this.pictures.get(picture);
    if (known) return known;
    const ink = lightened(handwritingOf(picture), this.maxPictureBytes);
    const image = { ref: embedPicture(this, ink), aspect: ink.width / ink.height };
    this.pictures.set(picture, image);
    return image;
  }

  embedded(font: Font): EmbeddedFont {
    const embedded = this.fonts.get(font) ?? new EmbeddedFont(this.revision, font);
    this.fonts.set(font, embedded);
    return embedded;
  }

  /** Call once, after the last text is drawn. */
  embedFonts(): void {
    for (const font of this.fonts.values()) font.write(this.archivePart === 1);
  }
}
