import { signingDate, type Form, type Placement } from '@freesign/client';
import type { ReactNode, RefObject } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { DocumentView, type DocumentHandle } from '../document/document-view.tsx';
import { AddedBox } from './added-box.tsx';
import type { Pen } from './appearance.tsx';
import { FieldInputs } from './field-inputs.tsx';
import { withChanged, without, withValue } from './filling.ts';
import { SuggestionButton } from './suggestion-button.tsx';
import { Toolbar } from './toolbar.tsx';
import { pagesWithInitials, type Adding } from './use-adding.ts';
import { errorsOf, type Fault } from './use-fault.ts';
import type { FillingState } from './use-filling.ts';
import { useSigningLanguage } from './use-signing-language.ts';

interface Props {
  file: Blob;
  password: string;
  pageCount: number;
  form: Form;
  view: RefObject<DocumentHandle | null>;
  state: FillingState;
  adding: Adding;
  pen: Pen;
  initials: string;
  fault: Fault | undefined;
  /** Where "Next" has led. */
  step: string | undefined;
  onStep: (step: string | undefined) => void;
  hiddenFields: string[];
  /** The signature itself, which lies over all else on its page. */
  signature: { placement: Placement; box: ReactNode } | undefined;
}

/** The document with its fields, its suggestions, the signer's additions and the tools for them. */
export function FillableDocument(props: Props): ReactNode {
  const t = useTranslations('filling');
  const { form, view, state, adding, pen, fault, signature, pageCount } = props;
  const { filling, edit } = state;
  const date = signingDate(pen.api.now(), useSigningLanguage());

  const additionsOn = (page: number): ReactNode =>
    filling.additions
      .filter(({ placement }) => placement.page === page)
      .map((added) => (
        <AddedBox
          key={added.id}
          added={added}
          pen={pen}
          initials={props.initials}
          date={date}
          isSelected={adding.selected === added.id}
          isAtFault={fault?.added?.id === added.id}
          onSelect={() => adding.select(added.id)}
          onChange={(changes, gesture) =>
            edit((now) => withChanged(now, added.id, changes), gesture)
          }
          onRemove={() => edit((now) => without(now, ({ id }) => id === added.id))}
        />
      ));

  const overlay = (page: number): ReactNode => (
    <>
      <FieldInputs
        page={page}
        fields={form.fields}
        values={filling.values}
        errors={errorsOf(fault)}
        current={props.step}
        onFocus={props.onStep}
        onChange={(name, value) => edit((now) => withValue(now, name, value), `fill ${name}`)}
      />
      {adding.suggestions
        .filter(({ placement }) => placement.page === page)
        .map((suggestion) => (
          <SuggestionButton
            key={`${suggestion.placement.x} ${suggestion.placement.y} ${suggestion.label}`}
            suggestion={suggestion}
            signsAgain={adding.signsAgain}
            onAccept={() => adding.accept(suggestion)}
          />
        ))}
      {additionsOn(page)}
      {signature?.placement.page === page && signature.box}
    </>
  );

  return (
    <div className="fillable" data-tool={adding.tool}>
      <DocumentView
        ref={view}
        file={props.file}
        password={props.password}
        pageCount={pageCount}
        hiddenFields={props.hiddenFields}
        overlay={overlay}
        onPageTap={(page, x, y) => void adding.tap(page, x, y)}
        tools={
          <Toolbar
            kinds={adding.kinds}
            tool={adding.tool}
            onTool={(tool) => {
              props.onStep(undefined);
              adding.setTool(tool);
            }}
            onAddInView={(kind) => void adding.addInView(kind)}
            onUndo={state.undo}
            onRedo={state.redo}
          />
        }
      />
      <div className="over-document">
        <Problem>{fault?.added && fault.message}</Problem>
        <p className="bubble" role="status">
          {adding.tool && t(`hints.${adding.tool}`)}
        </p>
        {!adding.tool && pageCount > 1 && <EveryPage {...props} />}
      </div>
    </div>
  );
}

/** Offered while initials are selected. */
function EveryPage({ state: { filling, edit }, adding, pageCount }: Props): ReactNode {
  const t = useTranslations('filling');
  const selected = filling.additions.find(({ id }) => id === adding.selected);
  if (selected?.kind !== 'initials') return null;
  const isEverywhere = pagesWithInitials(filling).size === pageCount;
  const keepOnlyHere = (): void =>
    edit((now) =>
      without(
        now,
        ({ kind, placement }) => kind === 'initials' && placement.page !== selected.placement.page,
      ),
    );
  return (
    <button
      type="button"
      className="bubble"
      onClick={() => (isEverywhere ? keepOnlyHere() : void adding.copyToEveryPage(selected))}
      data-testid="every-page-button"
    >
      {isEverywhere ? t('onlyThisPage', { count: pageCount }) : t('everyPage')}
    </button>
  );
}
