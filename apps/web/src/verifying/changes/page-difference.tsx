import type { Box } from '@freesign/pdf';
import { useEffect, useId, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { boxStyle } from '../../document/box-style.ts';
import { WHOLE_PAGE } from '../../document/renderer.ts';
import { closeUpOf, seenFrom } from './close-up.ts';
import type { ComparedPage, Difference, Picture } from './versions.ts';
import { placeOf, titleOf, type Side } from './wording.ts';

const BOTH: Side[] = ['before', 'after'];

/** One page before and after: side by side, or with a switch on a narrow screen. */
export function PageDifference({ page }: { page: ComparedPage }): ReactNode {
  const { pair, outcome, differences } = page;
  const t = useTranslations('comparison');
  const [picked, setPicked] = useState<Side>('after');
  const hasBoth = Boolean(page.before && page.after);
  const altOf = (side: Side): string => t(`pictures.${side}`, { page: pair[side] ?? 0 });
  return (
    <div className="changed-page stack" data-testid="changed-page" data-outcome={outcome}>
      <h3>{titleOf(page, t)}</h3>
      {outcome === 'undrawable' && <p className="notice warn">{t('notDrawn')}</p>}
      {differences.length > 0 && (
        <ol className="differences plain stack">
          {differences.map((difference, index) => (
            <CloseUps key={index} {...{ page, difference }} number={index + 1} />
          ))}
        </ol>
      )}
      {hasBoth && <SideSwitch picked={picked} onPick={setPicked} />}
      <div className="sides whole" data-picked={hasBoth ? picked : undefined}>
        {BOTH.map((side) => {
          const picture = page[side];
          if (!picture) return null;
          return (
            <figure key={side} data-side={side}>
              <figcaption>{t(`sides.${side}`)}</figcaption>
              <Cutting picture={picture} part={WHOLE_PAGE} alt={altOf(side)}>
                {differences.map(({ box }, index) => (
                  <span key={index} className="region" style={boxStyle(box)} aria-hidden>
                    <b>{index + 1}</b>
                  </span>
                ))}
              </Cutting>
            </figure>
          );
        })}
      </div>
    </div>
  );
}

function SideSwitch(props: { picked: Side; onPick: (side: Side) => void }): ReactNode {
  const t = useTranslations('comparison');
  const name = useId();
  return (
    <div className="segments" role="radiogroup" aria-label={t('whichSide')}>
      {BOTH.map((side) => (
        <label key={side}>
          <input
            type="radio"
            name={name}
            checked={side === props.picked}
            onChange={() => props.onPick(side)}
          />
          {t(`sides.${side}`)}
        </label>
      ))}
    </div>
  );
}

/** One region: where it is, and how it looks and reads in each version. */
function CloseUps(props: {
  page: ComparedPage;
  difference: Difference;
  number: number;
}): ReactNode {
  const { box, words } = props.difference;
  const t = useTranslations('comparison');
  const part = closeUpOf(box);
  return (
    <li data-testid="difference">
      <p>
        <b className="number">{props.number}</b> {placeOf(box, t)}
      </p>
      <div className="sides">
        {BOTH.map((side) => {
          const picture = props.page[side];
          if (!picture || (!part && !words[side])) return null;
          return (
            <div key={side} data-side={side}>
              <p className="side-name">{t(`sides.${side}`)}</p>
              {part && (
                <Cutting picture={picture} part={part} alt={t('closeUp')}>
                  <span className="region" style={boxStyle(seenFrom(part, box))} />
                </Cutting>
              )}
              {words[side] && (
                <p className="hint" data-testid={`words-${side}`}>
                  {t.rich('words', { words: () => <bdi>{words[side]}</bdi> })}
                </p>
              )}
            </div>
          );
        })}
      </div>
    </li>
  );
}

/** A part of a page's picture, under its marks. */
function Cutting(props: {
  picture: Picture;
  part: Box;
  alt: string;
  children: ReactNode;
}): ReactNode {
  const { picture, part, alt, children } = props;
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    const made = URL.createObjectURL(picture.png);
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [picture]);
  const shape = (picture.width * part.width) / (picture.height * part.height);
  return (
    <div className="cutting" style={{ aspectRatio: shape, maxWidth: `${shape * 50}rem` }}>
      {url && <img src={url} alt={alt} style={boxStyle(seenFrom(part, WHOLE_PAGE))} />}
      {children}
    </div>
  );
}
