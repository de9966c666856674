// An `import()` of the package itself would bring its twenty other hashes into a page.
export { createSHA256 } from 'hash-wasm';
