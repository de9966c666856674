// Shifts `Date`, which goes on ticking. A command takes this file by `--import`, and its shift from
// CLOCK_SHIFT_MILLISECONDS.
import { subscribe } from 'node:diagnostics_channel';

const RealDate = Date;
let shift = Number(process.env.CLOCK_SHIFT_MILLISECONDS ?? 0);
const now = () => RealDate.now() + shift;

globalThis.Date = new Proxy(RealDate, {
  construct: (target, values, newTarget) =>
    Reflect.construct(target, values.length ? values : [now()], newTarget),
  get: (target, key) => (key === 'now' ? now : target[key]),
});
RealDate.prototype.constructor = Date;

// Node writes this header from the real clock, and our client sets its own by it.
if (shift) {
  subscribe('http.server.request.start', ({ response }) =>
    response.setHeader('date', new Date().toUTCString()),
  );
}

/** The settings that start a command's clock at `time`. */
export const clockAt = (time) => ({
  NODE_OPTIONS: `--import=${import.meta.url}`,
  CLOCK_SHIFT_MILLISECONDS: String(new RealDate(time) - RealDate.now()),
});

/** Sets this process's clock, and returns the settings that give a command the same one. */
export function setClock(time) {
  const settings = clockAt(time);
  shift = Number(settings.CLOCK_SHIFT_MILLISECONDS);
  return settings;
}
