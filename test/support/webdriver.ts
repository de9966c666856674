// The few W3C WebDriver commands that the journeys in Firefox and WebKit need.
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

/** What a driver answers while the page is still changing. */
const PASSING = /no such element|stale element|not interactable|click intercepted|not yet/;

export const testId = (id) => `[data-testid="${id}"]`;

async function command(url, method, body) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(url, { method, headers, body: body && JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}

/** One browser window. Every method that takes a CSS selector waits for its element. */
export class Session {
  static async start(driverUrl, alwaysMatch) {
    const body = { capabilities: { alwaysMatch } };
    const { sessionId } = await command(`${driverUrl}/session`, 'POST', body);
    return new Session(`${driverUrl}/session/${sessionId}`);
  }

  constructor(url) {
    this.url = url;
  }

  post(path, body = {}) {
    return command(this.url + path, 'POST', body);
  }

  end() {
    return command(this.url, 'DELETE');
  }

  goto(url) {
    return this.post('/url', { url });
  }

  reload() {
    return this.post('/refresh');
  }

  /** Runs a function in the page, and waits for what it returns. */
  evaluate(inPage, ...args) {
    return this.post('/execute/sync', { script: `return (${inPage})(...arguments)`, args });
  }

  /** Repeats a step until the page is ready for it. A failure quotes what the page shows. */
  async patiently(what, step) {
    for (const deadline = Date.now() + 60_000; ; await sleep(100)) {
      try {
        return await step();
      } catch (cause) {
        if (PASSING.test(cause.message) && Date.now() < deadline) continue;
        const shown = await this.evaluate(() => globalThis.document.body.innerText);
        throw new Error(`${what}: ${cause.message}\n\nThe page shows:\n${shown}`, { cause });
      }
    }
  }

  until(inPage, ...args) {
    return this.patiently(`${inPage} ${args}`, async () => {
      const result = await this.evaluate(inPage, ...args);
      if (!result) throw new Error('not yet');
      return result;
    });
  }

  /** In place of a selector it takes an element that the page has returned. */
  withElement(selector, use) {
    return this.patiently(selector, async () => {
      const element = selector[ELEMENT]
        ? selector
        : await this.post('/element', { using: 'css selector', value: selector });
      return use(`/element/${element[ELEMENT]}`, element);
    });
  }

  waitFor(selector) {
    return this.withElement(selector, () => undefined);
  }

  waitForText(text) {
    return this.until((wanted) => globalThis.document.body.innerText.includes(wanted), text);
  }

  read(selector, property = 'innerText') {
    return this.withElement(selector, (path) =>
      command(`${this.url}${path}/property/${property}`, 'GET'),
    );
  }

  /** A driver scrolls an element only to the window's edge, where a bar may cover it. */
  withControl(selector, use) {
    return this.withElement(selector, async (path, element) => {
      const isReady = await this.evaluate((control) => {
        control.scrollIntoView({ block: 'center', behavior: 'instant' });
        return !control.disabled;
      }, element);
      if (!isReady) throw new Error('not yet');
      return use(path, element);
    });
  }

  click(selector) {
    return this.withControl(selector, (path) => this.post(`${path}/click`));
  }

  type(selector, text) {
    return this.withControl(selector, (path) => this.post(`${path}/value`, { text }));
  }

  chooseFile(selector, file) {
    return this.withElement(selector, (path) => this.post(`${path}/value`, { text: file }));
  }

  /** Drags the mouse through points, in pixels from the element's centre. */
  drag(selector, [first, ...rest]) {
    return this.withControl(selector, (_, origin) => {
      const moveTo = ([x, y]) => ({ type: 'pointerMove', origin, x, y });
      const [down, up] = ['pointerDown', 'pointerUp'].map((type) => ({ type, button: 0 }));
      const actions = [moveTo(first), down, ...rest.map(moveTo), up];
      return this.post('/actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
    });
  }

  async screenshot(path) {
    writeFileSync(path, await command(`${this.url}/screenshot`, 'GET'), 'base64');
  }
}
