import { constants, createContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';
import { ModuleMocker } from 'jest-mock';

/**
 * Jest's own environment, with an ordinary global object. In Jest's, each use of `Math` or
 * `Uint8Array` goes through an interceptor and a proxy, which slows a parser several times.
 */
export default class PlainGlobals extends TestEnvironment {
  constructor(...parameters) {
    super(...parameters);
    const jests = this.global;
    const plain = createContext(constants.DONT_CONTEXTIFY);
    const keys = new Set([...Reflect.ownKeys(jests), ...Reflect.ownKeys(this.context)]);
    for (const key of keys) {
      if (key in plain) continue;
      // Node loads some globals at their first use.
      const settle = (value) =>
        Object.defineProperty(plain, key, { value, writable: true, configurable: true })[key];
      const get = () => settle(jests[key]);
      Object.defineProperty(plain, key, { get, set: settle, configurable: true });
    }
    Object.assign(plain, { global: plain, ArrayBuffer, Uint8Array });
    plain.Symbol.dispose ??= Symbol.dispose;
    plain.Symbol.asyncDispose ??= Symbol.asyncDispose;
    plain.Error.stackTraceLimit = jests.Error.stackTraceLimit;
    this.context = plain;
    this.global = plain;
    this.moduleMocker = new ModuleMocker(plain);
    // Fake timers would replace those of a global object that no test sees.
    this.fakeTimers = null;
    this.fakeTimersModern = null;
  }
}
