import { fromLatin1, sha256 } from '@freesign/crypto';
import type { Font, Glyph } from 'fontkit';
import { deflated } from '../syntax/filters.ts';
import { dict, type Ref } from '../syntax/objects.ts';
import type { Revision } from '../syntax/revision.ts';
import { textString } from '../syntax/text-strings.ts';

const hex4 = (value: number): string => value.toString(16).padStart(4, '0');

/**
 * The subset of a font that one revision uses. A glyph gets a code for each text that it stands
 * for.
 */
export class EmbeddedFont {
  readonly ref: Ref;
  private readonly codes = new Map<string, { code: number; glyph: Glyph; text: string }>();

  constructor(
    private readonly revision: Revision,
    private readonly font: Font,
  ) {
    this.ref = revision.add();
  }

  /** The hex digits that show a glyph. */
  encode(glyph: Glyph, text: string): string {
    const key = `${glyph.id} ${text}`;
    const entry = this.codes.get(key) ?? { code: this.codes.size + 1, glyph, text };
    this.codes.set(key, entry);
    return hex4(entry.code);
  }

  /**
   * PDF/A-1 demands a /CIDSet, and the later parts are stricter about one that is there than about
   * none.
   */
  write(withCidSet: boolean): void {
    const { font, revision } = this;
    const used = [...this.codes.values()];
    const subset = font.createSubset();
    const glyphIds = [0, ...used.map(({ glyph }) => subset.includeGlyph(glyph))];
    const program = subset.encode();
    const scaled = (units: number): number => Math.round((units * 100_000) / font.unitsPerEm) / 100;
    const tag = String.fromCharCode(
      ...sha256(program)
        .subarray(0, 6)
        .map((byte) => 65 + (byte % 26)),
    );
    const BaseFont = `${tag}+${font.postscriptName}`;
    const descriptor = dict({
      Type: 'FontDescriptor',
      FontName: BaseFont,
      Flags: 4,
      FontBBox: [font.bbox.minX, font.bbox.minY, font.bbox.maxX, font.bbox.maxY].map(scaled),
      ItalicAngle: 0,
      Ascent: scaled(font.ascent),
      Descent: scaled(font.descent),
      CapHeight: scaled(font.capHeight || font.ascent),
      StemV: 80,
      FontFile2: revision.add(deflated(program, { Length1: program.length })),
      CIDSet: withCidSet ? revision.add(deflated(leadingBits(glyphIds.length))) : undefined,
    });
    const descendant = dict({
      Type: 'Font',
      Subtype: 'CIDFontType2',
      BaseFont,
      CIDSystemInfo: {
        Registry: textString('Adobe'),
        Ordering: textString('Identity'),
        Supplement: 0,
      },
      FontDescriptor: revision.add(descriptor),
      W: [1, used.map(({ glyph }) => scaled(glyph.advanceWidth))],
      CIDToGIDMap: revision.add(
        deflated(Uint8Array.from(glyphIds.flatMap((id) => [id >> 8, id & 255]))),
      ),
    });
    const entries = { Type: 'Font', Subtype: 'Type0', BaseFont, Encoding: 'Identity-H' };
    const ToUnicode = revision.add(deflated(fromLatin1(unicodeMap(used))));
    revision.set(
      this.ref,
      dict({ ...entries, DescendantFonts: [revision.add(descendant)], ToUnicode }),
    );
  }
}

function leadingBits(count: number): Uint8Array {
  return Uint8Array.from(
    { length: Math.ceil(count / 8) },
    (_, i) => 0xff00 >> Math.min(8, count - i * 8),
  );
}

export const utf16Hex = (text: string): string =>
  text.replace(/[^]/g, (unit) => hex4(unit.charCodeAt(0)));

function unicodeMap(used: { code: number; text: string }[]): string {
  const blocks: string[] = [];
  for (let i = 0; i < used.length; i += 100) {
    const lines = used
      .slice(i, i + 100)
      .map(({ code, text }) => `<${hex4(code)}> <${utf16Hex(text)}>`);
    blocks.push(`${lines.length} beginbfchar`, ...lines, 'endbfchar');
  }
  return [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
    '/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def',
    '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
    '1 begincodespacerange <0000> <ffff> endcodespacerange',
    ...blocks,
    'endcmap CMapName currentdict /CMap defineresource pop end end',
  ].join('\n');
}
