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
