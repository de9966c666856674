'use client';

import type { Catalogue } from '@freesign/messages';
import type { ReactNode } from 'react';
import { IntlProvider } from 'use-intl';

interface Props {
  locale: string;
  messages: Partial<Catalogue>;
  children: ReactNode;
}

export function LanguageProvider({ locale, messages, children }: Props): ReactNode {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return (
    <IntlProvider locale={locale} messages={messages} timeZone={timeZone}>
      {children}
    </IntlProvider>
  );
}
