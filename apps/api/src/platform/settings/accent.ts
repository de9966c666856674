import { clampChroma, formatHex, oklch, parse, wcagContrast } from 'culori';
import { wrongSetting, type SettingsReader } from './reader.ts';

/** What an accent colour becomes in one colour scheme. Each is `#rrggbb`. */
export interface Shades {
  /** For links, outlines and borders. */
  accent: string;
  onAccent: string;
  /** The main button keeps the operator's own colour where it can, even one too pale for text. */
  button: string;
  onButton: string;
  /** A faint ground. */
  tint: string;
}

export interface Accent {
  light: Shades;
  dark: Shades;
}

/** WCAG 2 AA, for text and for the shape of a control. */
const TEXT_CONTRAST = 4.5;
const SHAPE_CONTRAST = 3;
const LIGHTNESS_STEP = 0.005;

/** Of the grounds in the pages' base.css, those on which text is hardest to read. */
const DARKEST_LIGHT_GROUND = '#ecebe6';
const LIGHTEST_DARK_GROUND = '#362a10';

/** The same hue at another lightness, with as much of its chroma as a screen can show. */
function shadeOf(colour: string, lightness: number, mostChroma = Infinity): string {
  const { c = 0, h } = oklch(colour) ?? {};
  const shade = { mode: 'oklch', l: lightness, c: Math.min(c, mostChroma), h } as const;
  return formatHex(clampChroma(shade, 'oklch'));
}

/** The nearest shade that can be read on all the grounds. Black or white always can. */
function readable(colour: string, grounds: string[], towards: 'black' | 'white'): string {
  const step = towards === 'black' ? -LIGHTNESS_STEP : LIGHTNESS_STEP;
  let lightness = oklch(colour)?.l ?? 0;
  let shade = colour;
  while (grounds.some((ground) => wcagContrast(shade, ground) < TEXT_CONTRAST)) {
    lightness += step;
    shade = shadeOf(colour, lightness);
  }
  return shade;
}

/** Where white fails, black has at least 4.6. */
const textOn = (ground: string): string =>
  wcagContrast('#ffffff', ground) >= TEXT_CONTRAST ? '#ffffff' : '#000000';

function shadesOf(accent: string, button: string, tint: string): Shades {
  return { accent, onAccent: textOn(accent), button, onButton: textOn(button), tint };
}

function lightShades(colour: string): Shades {
  const tint = shadeOf(colour, 0.96, 0.025);
  return shadesOf(readable(colour, [DARKEST_LIGHT_GROUND, tint], 'black'), colour, tint);
}

function darkShades(colour: string): Shades {
  const tint = shadeOf(colour, 0.27, 0.04);
  const accent = readable(colour, [LIGHTEST_DARK_GROUND, tint], 'white');
  const standsOut = wcagContrast(colour, LIGHTEST_DARK_GROUND) >= SHAPE_CONTRAST;
  return shadesOf(accent, standsOut ? colour : accent, tint);
}

/** Undefined without `ACCENT_COLOR`, where pages and mails keep their own blue. */
export function readAccent(read: SettingsReader): Accent | undefined {
  const text = read.text('ACCENT_COLOR');
  if (text === undefined) return undefined;
  const colour = opaqueColourOf(text);
  if (colour) return { light: lightShades(colour), dark: darkShades(colour) };
  throw wrongSetting(
    'ACCENT_COLOR',
    'must be a CSS colour without transparency, like #0b6e4f, rgb(11 110 79) or teal.',
  );
}

function opaqueColourOf(text: string): string | undefined {
  try {
    const parsed = parse(text.toLowerCase());
    return parsed && (parsed.alpha ?? 1) === 1 ? formatHex(parsed) : undefined;
  } catch {
    // The parser throws on some functions that are left open.
    return undefined;
  }
}
