import { sentenceOf } from '@freesign/verifier';
import type { ReactNode } from 'react';
import { StepHeading } from '../components/notice.tsx';
import { Mark } from './mark.tsx';
import type { PlainAnswer } from './plain-answer.ts';
import { say } from './say.tsx';
import type { Signer, Vouching } from './signers.ts';
import { WORDS, type Message, type WordKey } from './words.ts';

const MOST_SIGNERS = 4;
const MOST_NAMES = 3;

/** The plain answer: is it unchanged, who signed, who vouches for that, and what to do now. */
export function AnswerCard(props: { answer: PlainAnswer; verdict: string }): ReactNode {
  const { situation, tone, title, remarks, doubt, unchanged, signers, vouchings, next } =
    props.answer;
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
        <StepHeading>{WORDS[title]}</StepHeading>
        {remarks.length > 0 && <p>{remarks.map(sentenceOf).join(' ')}</p>}
        {doubt && <p data-testid="request-standing">{doubt}</p>}
      </header>
      <dl>
        {unchanged && <Question ask="ask_unchanged">{WORDS[unchanged]}</Question>}
        {signers.length > 0 && (
          <>
            <Question ask="ask_signers">
              <Signers signers={signers} />
            </Question>
            <Question ask="ask_vouching">
              <Vouchings vouchings={vouchings} />
            </Question>
          </>
        )}
        <Question ask="ask_next">
          {next.map((step) => (
            <p key={step}>{WORDS[step]}</p>
          ))}
        </Question>
      </dl>
    </section>
  );
}

function Question({ ask, children }: { ask: WordKey; children: ReactNode }): ReactNode {
  return (
    <div>
      <dt>{WORDS[ask]}</dt>
      <dd data-testid={ask.replace('ask_', 'answer-')}>{children}</dd>
    </div>
  );
}

export function Name({ name }: { name: Signer['name'] }): ReactNode {
  return typeof name === 'string' ? <bdi>{name}</bdi> : say(name);
}

function Signers({ signers }: { signers: Signer[] }): ReactNode {
  return (
    <>
      {signers.slice(0, MOST_SIGNERS).map(({ name, email, isConfirmed }, i) => (
        <p key={i} className="answer-signer">
          <strong>
            <Name name={name} />
          </strong>{' '}
          {email && <bdi>{email}</bdi>}{' '}
          {!isConfirmed && <span className="badge warn">{WORDS.signer_unconfirmed}</span>}
        </p>
      ))}
      {signers.length > MOST_SIGNERS && (
        <p>{say({ key: 'signers_more', values: { count: signers.length } })}</p>
      )}
    </>
  );
}

function labelOf(names: string[]): Message {
  if (names.length > MOST_NAMES) return { key: 'vouch_for_many', values: { count: names.length } };
  return { key: 'vouch_for', values: { names: new Intl.ListFormat('en-GB').format(names) } };
}

function Vouchings({ vouchings }: { vouchings: Vouching[] }): ReactNode {
  return vouchings.map(({ message, names }, i) => (
    <div key={i}>
      {vouchings.length > 1 && <p className="hint">{say(labelOf(names))}</p>}
      <p>{say(message)}</p>
    </div>
  ));
}
