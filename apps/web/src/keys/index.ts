export {
  canStoreKeys,
  forgetEveryKey,
  forgetKey,
  hasKeys,
  keepKey,
  keyOf,
  moveKeysToMemory,
} from './request-keys.ts';
