import { useEffect, useRef, type ReactNode } from 'react';
import { isFramed } from '../device/framing.ts';
import { ENGLISH_END, ENGLISH_START } from '../language/error-text.ts';

/** What `useErrorText` gave, with the part that has no translation marked as English. */
export function ErrorText({ children }: { children: ReactNode }): ReactNode {
  if (typeof children !== 'string') return children;
  const [translated, english] = children.split(ENGLISH_START);
  if (english === undefined) return children;
  return (
    <>
      {translated}
      <bdi lang="en">{english.replace(ENGLISH_END, '')}</bdi>
    </>
  );
}

/** An error, which screen readers announce and a small screen scrolls to. */
export function Problem({ children }: { children: ReactNode }): ReactNode {
  const element = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    element.current?.scrollIntoView({ block: 'nearest' });
  }, [children]);
  return children ? (
    <p ref={element} className="notice fail" role="alert" data-testid="error-message">
      <ErrorText>{children}</ErrorText>
    </p>
  ) : null;
}

/**
 * The heading of a step that has just replaced another. It takes the focus, so that the change is
 * announced.
 */
export function StepHeading({
  children,
  className,
}: {
  children: ReactNode;
  className?: string;
}): ReactNode {
  const element = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // A frame that loads must not pull the reader away from the page around it.
    if (!isFramed() || document.hasFocus()) element.current?.focus();
  }, []);
  return (
    <h1 ref={element} tabIndex={-1} className={className}>
      {children}
    </h1>
  );
}
