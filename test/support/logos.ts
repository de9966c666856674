import { saved } from './files.ts';

/** A wordmark on a transparent ground, drawn without a font. */
export const svgLogo = (ink = '#111', more = '') =>
  saved(
    Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 66 16">${more}
<circle cx="8" cy="8" r="7" fill="#e8590c"/>
<path d="M20 14l5-12 5 12M41 3h-8v10h8M44 14V3l4 7 4-7v11M64 3h-8v10h8M56 8h6"
fill="none" stroke="${ink}" stroke-width="2"/></svg>`),
    'logo.svg',
  );
