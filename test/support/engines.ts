// Firefox and WebKit, which Playwright can drive only in builds of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { freePort } from '../../apps/api/src/platform/database/processes.ts';
import { newFolder, saved } from './files.ts';
import { eventually } from './server.ts';
import { Session } from './webdriver.ts';

/** Everything but localhost goes to a proxy that hangs up, so no test can reach another host. */
async function deadEnd() {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  cleanUps.push(() => server.close());
  const address = `127.0.0.1:${server.address().port}`;
  return { proxyType: 'manual', httpProxy: address, sslProxy: address, noProxy: ['localhost'] };
}

/** The driver leads a process group, so that its browser and its display end with it. */
async function startSession(commandFor, capabilities, settings = {}) {
  const port = await freePort(0);
  const [program, ...parameters] = commandFor(port);
  const env = { PATH: process.env.PATH, HOME: newFolder(), LANG: 'C.UTF-8', ...settings };
  const driver = spawn(program, parameters, { env, detached: true, stdio: 'ignore' });
  await once(driver, 'spawn').catch((cause) => {
    throw new Error(`${program} is missing. Run: bash .ci/tools`, { cause });
  });
  const ended = once(driver, 'exit');
  const started = {};
  cleanUps.push(async () => {
    await started.session?.end().catch(() => undefined);
    if (driver.exitCode === null) process.kill(-driver.pid);
    await ended;
  });
  const url = `http://127.0.0.1:${port}`;
  await eventually(() => {
    if (driver.exitCode !== null) throw new Error(`${program} has ended. Run: bash .ci/tools`);
    return fetch(`${url}/status`).catch(() => undefined);
  });
  started.session = await Session.start(url, { ...capabilities, proxy: await deadEnd() });
  return started.session;
}

const QUIET_FIREFOX = {
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.proxy.allow_bypass': false,
  'network.proxy.failover_direct': false,
  'network.trr.mode': 5,
  // Spare processes only cost time here.
  'dom.ipc.processPrelaunch.enabled': false,
};

/** `download` clicks a button, and returns the path of the file that Firefox saves. */
export async function startFirefox() {
  const folder = newFolder();
  const prefs = {
    ...QUIET_FIREFOX,
    'browser.download.folderList': 2,
    'browser.download.dir': folder,
    'browser.download.alwaysOpenPanel': false,
    // Else a saved PDF also opens in a tab, which takes the focus.
    'pdfjs.disabled': true,
  };
  const driver = resolve('.tools/bin/geckodriver');
  const page = await startSession(
    (port) => [driver, '--host=127.0.0.1', `--port=${port}`, '--websocket-port=0'],
    { 'moz:firefoxOptions': { args: ['-headless', '--width=1280', '--height=900'], prefs } },
    { TMPDIR: newFolder() },
  );
  const files = () => readdirSync(folder).map((name) => join(folder, name));
  async function download(selector) {
    const before = files();
    await page.click(selector);
    const isNew = (path) => path.endsWith('.pdf') && !before.includes(path);
    return eventually(() => files().find((path) => isNew(path) && statSync(path).size > 0));
  }
  return { page, download };
}

/** Runs in the page: the next file that it offers is read, and not saved. */
function catchDownload() {
  const { URL, HTMLAnchorElement } = globalThis;
  const addressOf = URL.createObjectURL;
  const blobs = new Map();
  globalThis.caught = undefined;
  URL.createObjectURL = (blob) => {
    const address = addressOf(blob);
    blobs.set(address, blob);
    return address;
  };
  HTMLAnchorElement.prototype.click = async function () {
    const bytes = new Uint8Array(await blobs.get(this.href).arrayBuffer());
    globalThis.caught = { name: this.download, base64: bytes.toBase64() };
  };
}

/**
 * A driven WebKit keeps its data as Safari's private windows do. It asks where to save a file, in
 * a dialog that no driver can answer, so `download` takes the bytes from the page.
 */
export async function startWebKit() {
  const page = await startSession(
    (port) => ['xvfb-run', '-a', 'WebKitWebDriver', '--host=127.0.0.1', `--port=${port}`],
    {},
    // There is no session bus and no screen reader.
    {
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      NO_AT_BRIDGE: '1',
      TMPDIR: newFolder(),
    },
  );
  async function download(selector) {
    await page.evaluate(catchDownload);
    await page.click(selector);
    const { name, base64 } = await page.until(() => globalThis.caught);
    return saved(Buffer.from(base64, 'base64'), name);
  }
  return { page, download };
}
