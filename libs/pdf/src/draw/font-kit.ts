// The parts of fontkit that our fonts need, a third of the whole. `unpackFont` has made TrueType of
// every file, and HarfBuzz shapes the scripts that fontkit's other shapers are for.
import type { Font } from 'fontkit';
import { create, registerFormat, registerShaper } from 'fontkit/core';
import { TTFFont } from 'fontkit/formats/TTFFont';
import { HangulShaper } from 'fontkit/shapers/HangulShaper';

registerFormat(TTFFont);
registerShaper(HangulShaper);

export const readFont = (trueType: Uint8Array): Font => create(trueType) as Font;
