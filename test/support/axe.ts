import { mkdirSync, readFileSync } from 'node:fs';

const AXE = readFileSync('node_modules/axe-core/axe.min.js', 'utf8');

/** A colour scheme changes only colours, so the second one needs only the rules that read them. */
const RULES = { light: undefined, dark: ['color-contrast', 'link-in-text-block'] };

/** Runs in the page. */
async function findBarriers(runOnly) {
  const { axe, document } = globalThis;
  // Half of axe's time would go on describing the elements that pass.
  const options = { resultTypes: ['violations'], selectors: false, ...(runOnly && { runOnly }) };
  const { violations } = await axe.run({ ...options, iframes: false });
  const { scrollWidth, clientWidth } = document.documentElement;
  return violations
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`)
    .concat(scrollWidth > clientWidth ? `${scrollWidth} px wide` : []);
}

async function takePicture(page, name) {
  const folder = process.env.SCREENSHOTS;
  mkdirSync(folder, { recursive: true });
  const path = `${folder}/${name.replace(/[^\w-]/g, '_')}.png`;
  await page.screenshot({ path, fullPage: true, scale: 'css' });
}

/**
 * What axe finds in light and in dark, and whether the page is wider than the screen.
 * `SCREENSHOTS` names a folder for pictures.
 */
export async function barriersOn(page, screen, frame = page) {
  if (!(await frame.evaluate(() => 'axe' in globalThis))) await frame.evaluate(`${AXE};0`);
  const found = [];
  for (const [colorScheme, rules] of Object.entries(RULES)) {
    const view = `${page.viewportSize().width}-${colorScheme}`;
    await page.emulateMedia({ colorScheme });
    for (const barrier of await frame.evaluate(findBarriers, rules))
      found.push(`${view}: ${barrier}`);
    if (process.env.SCREENSHOTS) await takePicture(page, `${view}-${screen}`);
  }
  await page.emulateMedia({ colorScheme: null });
  return found;
}
