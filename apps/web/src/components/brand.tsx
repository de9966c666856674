import type { ReactNode } from 'react';
import type { Shades, Site } from '../site.ts';

function rulesOf({ accent, onAccent, button, onButton, tint }: Shades): string {
  // `html:root` wins over base.css, in whichever order the two are loaded.
  return `html:root{--accent:${accent};--on-accent:${onAccent};--button:${button};\
--on-button:${onButton};--tint:${tint}}`;
}

/** The operator's colour, in place of ours. */
export function AccentStyle({ site: { accent } }: { site: Site }): ReactNode {
  if (!accent) return null;
  const { light, dark } = accent;
  const inTheDark = `@media screen and (prefers-color-scheme:dark){${rulesOf(dark)}}`;
  return <style>{rulesOf(light) + inTheDark}</style>;
}

/** Whose pages these are, in a tab's title. */
export const brandNameOf = ({ logo, name }: Site): string => (logo ? name : 'FreeSign');

/** The tab's icon, where it is not ours. A wordmark would be a smear, so its initial stands in. */
export function tabIconOf({ logo, name, accent }: Site): string | undefined {
  if (!logo?.isWordmark) return logo?.url;
  const { button = '#1f4a9e', onButton = '#fff' } = accent?.light ?? {};
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">\
<rect width="32" height="32" rx="8" fill="${button}"/>\
<text x="16" y="23" text-anchor="middle" font-family="sans-serif" font-size="20" \
font-weight="700" fill="${onButton}">&#${name.codePointAt(0) ?? 32};</text></svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/** The operator's logo, or else ours. */
export function Brand({ site: { logo, name } }: { site: Site }): ReactNode {
  if (!logo) {
    return (
      <>
        <img src="/icon.svg" alt="" width={28} height={28} />
        FreeSign
      </>
    );
  }
  const { url, width, height, isWordmark } = logo;
  return (
    <>
      <img className="logo" src={url} alt={isWordmark ? name : ''} {...{ width, height }} />
      {!isWordmark && name}
    </>
  );
}
