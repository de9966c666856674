// Node's OpenSSL bindings are synchronous and several times faster than WebCrypto or JavaScript.
// They are looked up at run time, so that the same bundle loads in a browser, where both are
// undefined and each caller has a fallback.
const builtin = typeof process === 'undefined' ? undefined : process.getBuiltinModule;

export const nodeCrypto = builtin?.('node:crypto');
export const NodeBuffer = builtin?.('node:buffer').Buffer;
export const nodeZlib = builtin?.('node:zlib');
