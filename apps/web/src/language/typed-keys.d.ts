import type { Catalogue } from '@freesign/messages';

declare module 'use-intl' {
  interface AppConfig {
    Messages: Catalogue;
  }
}
