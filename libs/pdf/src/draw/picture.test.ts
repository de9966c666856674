import { crc32 } from 'node:zlib';
import { encode as encodePng } from '@cantoo/pdf-lib/upng';
import jpeg from 'jpeg-js';
import { decodePicture } from './picture.ts';

const COLOURS = { r: [255, 0, 0], g: [0, 255, 0], b: [0, 0, 255], k: [0, 0, 0] };
const [WIDTH, HEIGHT] = [32, 16];

/** Red and green above blue and black. */
const pixels = Uint8Array.from(
  Array.from({ length: WIDTH * HEIGHT }, (_, i) => {
    const corner = (i % WIDTH < WIDTH / 2 ? 0 : 1) + (i / WIDTH < HEIGHT / 2 ? 0 : 2);
    return [...COLOURS['rgbk'[corner]], 255];
  }).flat(),
);

/** Exif data whose second entry is the orientation. */
const exif = (value, order = 'MM') =>
  Buffer.from(
    order === 'MM'
      ? `4d4d002a000000080002010000030000000100200000011200030000000100${value}000000000000`
      : `49492a000800000002000001030001000000200000001201030001000000${value}00000000000000`,
    'hex',
  );

function asJpeg(tiff) {
  const { data } = jpeg.encode({ width: WIDTH, height: HEIGHT, data: pixels }, 100);
  const head = Buffer.from([0xff, 0xe1, 0, tiff.length + 8, ...Buffer.from('Exif\0\0')]);
  return Buffer.concat([data.subarray(0, 2), head, tiff, data.subarray(2)]);
}

function asPng(tiff) {
  const png = Buffer.from(encodePng([pixels.buffer], WIDTH, HEIGHT, 0));
  const body = Buffer.concat([Buffer.from('eXIf'), tiff]);
  const chunk = Buffer.concat([Buffer.from([0, 0, 0, tiff.length]), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(crc32(body), chunk.length - 4);
  return Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)]);
}

/** The width, and the colours of the corners in reading order. */
async function shown(file) {
  const { width, height, rgba } = await decodePicture(file);
  const corners = [0, width - 1, width * (height - 1), width * height - 1].map(
    (pixel) => 'rgb'[[0, 1, 2].findIndex((channel) => rgba[pixel * 4 + channel] > 127)] ?? 'k',
  );
  return [width, corners.join('')];
}

it.each([
  ['01', WIDTH, 'rgbk'],
  ['02', WIDTH, 'grkb'],
  ['03', WIDTH, 'kbgr'],
  ['04', WIDTH, 'bkrg'],
  ['05', HEIGHT, 'rbgk'],
  ['06', HEIGHT, 'brkg'],
  ['07', HEIGHT, 'kgbr'],
  ['08', HEIGHT, 'gkrb'],
  ['09', WIDTH, 'rgbk'],
])('turns a picture with the orientation %s upright', async (value, ...expected) => {
  for (const file of [asJpeg(exif(value)), asJpeg(exif(value, 'II')), asPng(exif(value))])
    expect(await shown(file)).toEqual(expected);
});

it('takes a picture whose Exif data is cut short as it is stored', async () => {
  for (let length = 0; length < 32; length++)
    expect(await shown(asJpeg(exif('06').subarray(0, length)))).toEqual([WIDTH, 'rgbk']);
});
