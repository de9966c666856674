export { canStoreKeys, forgetKey, keepKey, keyOf, moveKeysToMemory } from './request-keys.ts';
