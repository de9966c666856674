import { defaultValue, type Placement, type SignatureTarget, type Intent } from '@freesign/client';
import { useRef, useState, type ComponentType, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useAnswer } from '../components/use-answer.ts';
import type { DocumentHandle } from '../document/document-view.tsx';
import { DocumentNotes } from '../filling/document-notes.tsx';
import { FieldStepper } from '../filling/field-stepper.tsx';
import { FillableDocument } from '../filling/fillable-document.tsx';
import { additionsToSign, changedValues, withoutTarget, withValue } from '../filling/filling.ts';
import { stepsOf } from '../filling/steps.tsx';
import { SIGNATURE, useAdding } from '../filling/use-adding.ts';
import { errorsOf, faultOf, useFault } from '../filling/use-fault.ts';
import { useReadableForm } from '../filling/use-readable-form.ts';
import { choicesOf } from './saved-drafts.ts';
import { SignatureBox } from './signature-box.tsx';
import { goToSignerForm } from './signer-form.tsx';
import { SigningScreen } from './signing-screen.tsx';
import type { SigningParts } from './signing.tsx';
import { needsBacking, useBacking } from './use-backing.ts';
import { placementOf, useDefaultTarget } from './use-default-target.ts';
import { useReview } from './use-review.tsx';
import { WhereToSign } from './where-to-sign.tsx';

/** A button that takes the open PDF elsewhere, to be signed by others. */
export type HandOverButton = ComponentType<{ file: File; sha256: string }>;

interface Props extends SigningParts {
  HandOver?: HandOverButton;
}

/** The screen of someone who fills in and signs a document of their own choosing. */
export function SoloScreen({ HandOver, ...parts }: Props): ReactNode {
  const t = useTranslations('signing');
  const fillingWords = useTranslations('filling');
  const { api, opened, draft } = parts;
  const { document, summary } = opened;
  const form = useReadableForm(opened.form);
  const { filling, edit, signer } = draft;
  const view = useRef<DocumentHandle>(null);
  const { value: suggestions = [] } = useAnswer(() => document.suggestions());
  const adding = useAdding(draft, { view, form, suggestions, ...summary });
  const [step, setStep] = useState<string>();
  const [fault, setFault] = useFault(filling);
  const byDefault = useDefaultTarget(opened, view);
  const target = filling.target ?? byDefault.target;
  const placement = placementOf(target, summary);
  const pen = { api, document, signer: choicesOf(signer, useBacking(view, placement)) };
  const initials = signer.initials ?? String(defaultValue('initials', signer.name));

  function showBox(id: string, at: Placement | undefined): void {
    setStep(undefined);
    if (at) void view.current?.reveal(at).then(() => adding.focus(id));
  }
  function goToStep(id: string | undefined): void {
    adding.select(undefined);
    setStep(id);
  }
  function showField(name: string): void {
    const widget = form.fields.find((field) => field.name === name)?.widgets[0];
    if (name === step && widget) void view.current?.reveal(widget);
    setStep(name);
  }
  function signAt(next: SignatureTarget): void {
    edit((now) => ({ ...now, target: next }));
    const at = placementOf(next, summary);
    if (at) void view.current?.reveal(at);
  }
  async function signOnThisPage(): Promise<void> {
    const page = view.current?.currentPage();
    const ink = await view.current?.ink(page ?? 1).catch(() => undefined);
    signAt({ placement: await document.freeSpot(page, ink) });
  }

  const review = useReview({ ...opened, form }, filling, { showField, showBox });
  async function submit(proceed: (intent: Intent) => Promise<void>): Promise<void> {
    const additions = additionsToSign(filling, { name: signer.name, initials });
    const fill = changedValues(filling, form);
    const layout = { target: filling.target ?? (await byDefault.found()), fill, additions };
    setFault(undefined);
    try {
      if (!(await review.approves(layout))) return;
      const backing = await needsBacking(view.current, placementOf(layout.target, summary));
      await proceed({ ...choicesOf(signer, backing), ...layout });
    } catch (error) {
      const found = faultOf(error, additions);
      if (!found) throw error;
      setFault(found);
      if (found.field !== undefined) showField(found.field);
      else if (found.added) showBox(found.added.id, found.added.placement);
    }
  }

  const inputs = (
    <>
      {filling.additions.some(({ kind }) => kind === 'initials') && (
        <label className="field">
          {t('yourInitials')}
          <input
            value={initials}
            onChange={(event) => draft.changeSigner({ initials: event.target.value })}
            dir="auto"
            maxLength={12}
            required
            data-testid="initials-input"
          />
        </label>
      )}
      <WhereToSign
        {...{ summary, suggestions, target }}
        isChosen={filling.target !== undefined}
        onTarget={signAt}
        onFreeSpot={() => void signOnThisPage()}
        onShow={placement && (() => showBox(SIGNATURE, placement))}
      />
    </>
  );
  const signature = placement && {
    placement,
    box: (
      <SignatureBox
        pen={pen}
        placement={placement}
        isSelected={adding.selected === SIGNATURE}
        onSelect={() => adding.select(SIGNATURE)}
        onChange={
          target && 'placement' in target
            ? (moved) => edit((now) => ({ ...now, target: { placement: moved } }), 'move signature')
            : undefined
        }
        onRemove={filling.target && (() => edit(withoutTarget))}
      />
    ),
  };
  return (
    <SigningScreen
      {...parts}
      inputs={inputs}
      aside={HandOver && <HandOver file={opened.file} sha256={summary.sha256} />}
      onSubmit={submit}
    >
      <DocumentNotes summary={summary} form={form} />
      <FillableDocument
        {...{ form, view, adding, pen, initials, fault, signature, step }}
        file={opened.file}
        password={opened.password}
        pageCount={summary.pageCount}
        state={draft}
        hiddenFields={target && 'field' in target ? [target.field] : []}
        onStep={goToStep}
      />
      <div className="step-bar">
        <FieldStepper
          steps={stepsOf(form, filling, adding, placement, fillingWords)}
          current={step}
          onStep={goToStep}
          view={view}
          values={filling.values}
          errors={errorsOf(fault)}
          onChange={(name, value) => edit((now) => withValue(now, name, value), `fill ${name}`)}
          onDone={goToSignerForm}
        />
        <button
          type="button"
          className="to-form"
          onClick={goToSignerForm}
          data-testid="finish-button"
        >
          {t('finish')}
        </button>
      </div>
      {review.dialog}
    </SigningScreen>
  );
}
