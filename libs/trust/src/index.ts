export * from './trusted-lists.ts';
