// Mail programs drop style sheets and know little layout, so styles are inline and the frame is a
// table. Nothing is loaded from anywhere: a remote picture would tell us who has read a mail.
import { directionOf } from '@freesign/messages';
import type { Shades } from '../settings/accent.ts';
import {
  captionOf,
  footerOf,
  type Block,
  type Letterhead,
  type Message,
  type Quote,
} from './message.ts';
import { unlinkedLines } from './quoting.ts';
import type { Wording } from './wording.ts';

/** Names the attachment that holds the logo. */
export const LOGO_CID = 'logo@freesign.invalid';

const BLUE: Shades = {
  accent: '#1f4a9e',
  onAccent: '#fff',
  button: '#1f4a9e',
  onButton: '#fff',
  tint: '#eaf0fb',
};
const SANS = "font-family:system-ui,-apple-system,'Segoe UI',Roboto,Helvetica,Arial,sans-serif";
const MONO = 'font-family:ui-monospace,Menlo,Consolas,monospace';
const SMALL = 'font-size:13px;color:#555d69';
const GAP = 'margin:0 0 16px';

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Some mail programs draw the characters that isolate a name, so they become markup. */
function sentence(text: string): string {
  return escaped(text).replace(/\u2068([^\u2068\u2069]*)\u2069/g, '<span dir="auto">$1</span>');
}

function quoteAsHtml(quote: Quote, wording: Wording): string {
  const start = directionOf(wording.language) === 'rtl' ? 'right' : 'left';
  const rule = `border-${start}:3px solid #7d8490`;
  const entries = quote.entries.map(([label, words]) => {
    const lines = unlinkedLines(words).map(escaped).join('<br>');
    return `<div style="margin-top:8px;${SMALL}">${escaped(label)}</div>
<div dir="auto" style="overflow:hidden">${lines}</div>`;
  });
  return `<div style="${GAP};padding:12px 16px;background:#f7f6f3;${rule}">
<div style="${SMALL}">${sentence(captionOf(quote, wording))}</div>
${entries.join('\n')}
</div>`;
}

/** The host is spelt out, so that a careful reader sees where the button leads. */
function buttonAsHtml(label: string, url: string, shades: Shades, wording: Wording): string {
  const { accent, button, onButton } = shades;
  const opens = wording.t('opens', { host: wording.apart(new URL(url).host) });
  return `<table role="presentation" cellpadding="0" cellspacing="0" style="margin:24px 0 8px"><tr>
<td style="background:${button};border:1px solid ${accent};border-radius:8px;padding:12px 24px">
<a href="${escaped(url)}"
style="display:block;color:${onButton};font-weight:600;text-decoration:none">\
${escaped(label)}</a></td></tr></table>
<p style="margin:0 0 24px;${SMALL}">${sentence(opens)}</p>`;
}

function blockAsHtml(block: Block, shades: Shades, wording: Wording): string {
  if (typeof block === 'string') return `<p style="${GAP}">${sentence(block)}</p>`;
  if ('quote' in block) return quoteAsHtml(block.quote, wording);
  if ('button' in block) return buttonAsHtml(block.button, block.url, shades, wording);
  if ('link' in block) {
    const [url, label] = [escaped(block.url), escaped(block.link)];
    return `<p style="${GAP}"><a href="${url}" style="color:${shades.accent}">${label}</a></p>`;
  }
  if ('code' in block) {
    const style = `display:block;${MONO};font-size:32px;letter-spacing:6px`;
    const box = `padding:16px;background:${shades.tint};border-radius:8px;text-align:center`;
    return `<p style="${GAP};${box}">\
${escaped(block.label)} <strong style="${style}">${escaped(block.code)}</strong></p>`;
  }
  if ('hash' in block) {
    const label = wording.t('labelled', { label: block.label });
    return `<p style="${GAP};${SMALL}">${escaped(label)}<br>
<span dir="ltr" style="${MONO};word-break:break-all">${escaped(block.hash)}</span></p>`;
  }
  return `<p style="${GAP};${SMALL}">${sentence(block.note)}</p>`;
}

function senderAsHtml({ serviceName, logo }: Letterhead): string {
  const name = escaped(serviceName);
  if (!logo) return name;
  const picture = `<img src="cid:${LOGO_CID}" alt="${logo.isWordmark ? name : ''}"
width="${logo.width}" height="${logo.height}" style="vertical-align:middle;border-radius:6px">`;
  return logo.isWordmark ? picture : `${picture}&nbsp; ${name}`;
}

/** The HTML part: one column that fits a phone, in the colours of the site. */
export function htmlOf(
  { heading, blocks }: Message,
  letterhead: Letterhead,
  wording: Wording,
): string {
  const shades = letterhead.accent?.light ?? BLUE;
  // On the table too, since webmail drops the outer elements.
  const language = `lang="${wording.language}" dir="${directionOf(wording.language)}"`;
  return `<!doctype html>
<html ${language}>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="format-detection" content="telephone=no, date=no, address=no, email=no, url=no">
<title>${escaped(heading)}</title>
</head>
<body style="margin:0;padding:16px 12px;background:#f7f6f3">
<table ${language} role="presentation" align="center" width="100%" cellpadding="0" cellspacing="0"
style="max-width:560px;table-layout:fixed;${SANS};font-size:16px;line-height:1.5;color:#181c22;\
overflow-wrap:break-word">
<tr><td style="padding:8px 4px 12px;font-weight:600;color:${shades.accent}">\
${senderAsHtml(letterhead)}</td></tr>
<tr><td style="padding:24px 24px 8px;background:#fff;border:1px solid #d9d8d2;border-radius:12px">
<h1 style="${GAP};font-size:22px;line-height:1.25">${escaped(heading)}</h1>
${blocks.map((block) => blockAsHtml(block, shades, wording)).join('\n')}
</td></tr>
<tr><td style="padding:12px 4px;${SMALL}">${sentence(footerOf(letterhead, wording))}</td></tr>
</table>
</body>
</html>
`;
}
