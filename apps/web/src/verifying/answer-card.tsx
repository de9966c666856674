import type { Catalogue } from '@freesign/messages';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { StepHeading } from '../components/notice.tsx';
import { FindingText, usePhrases } from '../language/findings/finding-text.tsx';
import { Mark } from './mark.tsx';
import type { PlainAnswer } from './plain-answer.ts';
import { useSay } from './say.tsx';
import type { Signer, Vouching } from './signers.ts';
import type { Message } from './words.ts';

const MOST_SIGNERS = 4;
const MOST_NAMES = 3;

/** The plain answer: is it unchanged, who signed, who vouches for that, and what to do now. */
export function AnswerCard(props: { answer: PlainAnswer; verdict: string }): ReactNode {
  const { situation, tone, title, remarks, doubt, unchanged, signers, vouchings, next } =
    props.answer;
  const t = useTranslations('report');
  return (
    <section
      className={`verdict ${tone}`}
      data-testid="verdict"
      data-verdict={props.verdict}
      data-situation={situation}
      aria-live="polite"
    >
      <header>
        <Mark tone={tone} />
        <StepHeading>{t(title)}</StepHeading>
        {remarks.length > 0 && (
          <p>
            <FindingText of={remarks} />
          </p>
        )}
        {doubt && (
          <p data-testid="request-standing">
            <FindingText of={doubt.finding} english={doubt.detail} />
          </p>
        )}
      </header>
      <dl>
        {unchanged && <Question ask="unchanged">{t(unchanged)}</Question>}
        {signers.length > 0 && (
          <>
            <Question ask="signers">
              <Signers signers={signers} />
            </Question>
            <Question ask="vouching">
              <Vouchings vouchings={vouchings} />
            </Question>
          </>
        )}
        <Question ask="next">
          {next.map((step) => (
            <p key={step}>{t(step)}</p>
          ))}
        </Question>
      </dl>
    </section>
  );
}

function Question(props: {
  ask: keyof Catalogue['report']['ask'];
  children: ReactNode;
}): ReactNode {
  const { ask, children } = props;
  const t = useTranslations('report');
  return (
    <div>
      <dt>{t(`ask.${ask}`)}</dt>
      <dd data-testid={`answer-${ask}`}>{children}</dd>
    </div>
  );
}

export function Name({ name }: { name: Signer['name'] }): ReactNode {
  const say = useSay();
  return typeof name === 'string' ? <bdi>{name}</bdi> : say(name);
}

function Signers({ signers }: { signers: Signer[] }): ReactNode {
  const t = useTranslations('report');
  return (
    <>
      {signers.slice(0, MOST_SIGNERS).map(({ name, email, isConfirmed }, i) => (
        <p key={i} className="answer-signer">
          <strong>
            <Name name={name} />
          </strong>{' '}
          {email && <bdi dir="ltr">{email}</bdi>}{' '}
          {!isConfirmed && <span className="badge warn">{t('signer.unconfirmed')}</span>}
        </p>
      ))}
      {signers.length > MOST_SIGNERS && <p>{t('signer.more', { count: signers.length })}</p>}
    </>
  );
}

function Vouchings({ vouchings }: { vouchings: Vouching[] }): ReactNode {
  const say = useSay();
  const phrases = usePhrases();
  const labelOf = (names: string[]): Message =>
    names.length > MOST_NAMES
      ? { key: 'vouch.forMany', values: { count: names.length } }
      : { key: 'vouch.for', values: { names: phrases.list(names.map(phrases.text)) } };
  return vouchings.map(({ message, names }, i) => (
    <div key={i}>
      {vouchings.length > 1 && <p className="hint">{say(labelOf(names))}</p>}
      <p>{say(message)}</p>
    </div>
  ));
}
