import sharp from 'sharp';
import { saved } from '../../../../../test/support/files.ts';
import { svgLogo } from '../../../../../test/support/logos.ts';
import { readLogo } from './logo.ts';
import { SettingsReader } from './reader.ts';

const logoOf = (LOGO_FILE) => readLogo(new SettingsReader({ LOGO_FILE }));
const cornerOf = async ({ png }) => (await sharp(png).raw().toBuffer()).toString('hex', 0, 3);
const picture = (width, height) =>
  sharp({ create: { width, height, channels: 3, background: 'teal' } });

it('draws an SVG into a PNG, without its script or the files that it names', async () => {
  const file = saved(await picture(66, 16).png().toBuffer(), 'private.png');
  const more = `<script>alert(1)</script><image href="file://${file}" width="66" height="16"/>`;
  const logo = await logoOf(svgLogo('#111', more));
  expect(logo.png.toString('latin1', 1, 4)).toBe('PNG');
  expect(logo).toEqual(await logoOf(svgLogo()));
  expect(logo).toMatchObject({ height: 40, isWordmark: true });
});

it('puts dark letters on a light ground, and white ones on a dark ground', async () => {
  expect(await cornerOf(await logoOf(svgLogo('#111')))).toBe('f7f6f3');
  expect(await cornerOf(await logoOf(svgLogo('#fff')))).toBe('14171c');
});

it.each(['png', 'jpeg', 'webp', 'gif'])('fits a %s into the masthead', async (format) => {
  const file = saved(await picture(900, 90).toFormat(format).toBuffer(), 'logo');
  expect(await logoOf(file)).toMatchObject({ width: 200, height: 20 });
});

it('turns a photo upright', async () => {
  const turned = await picture(200, 100).withMetadata({ orientation: 6 }).jpeg().toBuffer();
  const logo = await logoOf(saved(turned, 'logo.jpg'));
  expect(logo).toMatchObject({ width: 20, height: 40, isWordmark: false });
});

it('refuses by name a file that is missing, empty, cut off, blank, or no picture', async () => {
  const whole = await picture(900, 900).png().toBuffer();
  const blank = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"/>';
  const contents = ['', whole.subarray(0, 200), blank, '%PDF-1.7'];
  for (const file of ['none.png', ...contents.map((each) => saved(Buffer.from(each), 'logo'))]) {
    await expect(logoOf(file)).rejects.toThrow(/^LOGO_FILE /);
  }
});
