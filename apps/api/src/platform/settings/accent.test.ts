import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { saved } from '../../../../../test/support/files.ts';
import { readAccent } from './accent.ts';
import { SettingsReader } from './reader.ts';
import { readSettingsFile } from './settings-file.ts';

const accentOf = (ACCENT_COLOR) => readAccent(new SettingsReader({ ACCENT_COLOR }));

/** WCAG 2's formula, written out, so that the library does not judge itself. */
function contrast(...colours) {
  const [darker, lighter] = colours
    .map((colour) => (colour.length === 4 ? colour.replace(/\w/g, '$&$&') : colour))
    .map((colour) => [...Buffer.from(colour.slice(1), 'hex')].map((byte) => byte / 255))
    .map((rgb) => rgb.map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4)))
    .map(([r, g, b]) => 0.2126 * r + 0.7152 * g + 0.0722 * b)
    .sort((a, b) => a - b);
  return (lighter + 0.05) / (darker + 0.05);
}

const STYLE_SHEET = readFileSync('apps/web/src/styles/base.css', 'utf8').split('@media');
const coloursIn = (css, names) =>
  [...css.matchAll(new RegExp(`--(?:${names}): (#\\w+)`, 'g'))].map(([, colour]) => colour);

it.each(['light', 'dark'])("keeps AA on the style sheet's %s grounds, for any colour", (scheme) => {
  const css = STYLE_SHEET[scheme === 'light' ? 0 : 1];
  const grounds = coloursIn(css, 'page|card|sunk|info|\\w+-soft');
  const texts = coloursIn(css, 'text|muted');
  expect([grounds.length, texts.length]).toEqual([7, 2]);
  const byte = fc.oneof(fc.constantFrom(0, 255), fc.nat(255));
  const keepsContrast = fc.property(byte, byte, byte, (...rgb) => {
    const { accent, onAccent, button, onButton, tint } = accentOf(`rgb(${rgb})`)[scheme];
    const ratios = [
      ...[...grounds, tint, onAccent].map((other) => contrast(accent, other)),
      ...texts.map((text) => contrast(text, tint)),
      contrast(button, onButton),
    ];
    return Math.min(...ratios) >= 4.5;
  });
  fc.assert(keepsContrast, { seed: 17, numRuns: 400 });
});

it('keeps a colour that can be read, and a pale one on the button', () => {
  expect(accentOf('#0B6E4F').light).toMatchObject({ accent: '#0b6e4f', onButton: '#ffffff' });
  expect(accentOf('Gold').light).toMatchObject({ button: '#ffd700', onButton: '#000000' });
  expect(accentOf('gold').dark.accent).toBe('#ffd700');
  expect(accentOf('')).toBeUndefined();
});

it.each(['#12', 'blurple', 'transparent', '#0b6e4f80', 'rgb(', 'red;}body{display:none'])(
  'refuses %s by name',
  (text) => expect(() => accentOf(text)).toThrow(/^ACCENT_COLOR must/),
);

it.each(['=#0b6e4f', ' = #0b6e4f  # ours', '="#0b6e4f"'])(
  'reads ACCENT_COLOR%s in a settings file',
  (rest) => {
    const file = saved(Buffer.from(`ACCENT_COLOR${rest}\n`), 'settings.env');
    expect(readSettingsFile(file, () => undefined)).toEqual({ ACCENT_COLOR: '#0b6e4f' });
  },
);
