import { barriersOn } from '../support/axe.ts';
import { PHONE } from '../support/browser.ts';
import { ask, manyPages, seenIn, useDocumentView } from '../support/document-view.ts';
import { formPdf, latin1, simplePdf, stream, TEXT, widget } from '../support/pdfs.ts';
import { eventually, useServer } from '../support/server.ts';

const server = useServer();
const show = useDocumentView(server);

const frameOf = (page, number) => page.locator(`[data-page="${number}"]`).boundingBox();
const viewOf = (page) => page.getByRole('region', { name: 'Pages' });
const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
const expectNear = (actual, expected, tolerance = 2) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance);

async function jump(page, number) {
  await page.getByTestId('page-input').fill(String(number));
  await page.locator(`[data-shown="${number}"]`).waitFor();
}

/** The share of a part of page 1 that is ink. */
const inkIn = (page, [left, top, right, bottom]) =>
  page.evaluate(
    async (box) => {
      const { width, height, ink } = await globalThis.view.current.ink(1);
      const inside = ink.filter((_, i) => {
        const [x, y] = [((i % width) / width) * 595, 842 - (i / width / height) * 842];
        return x > box.left && x < box.right && y < box.top && y > box.bottom;
      });
      return inside.reduce((sum, each) => sum + each, 0) / inside.length;
    },
    { left, top, right, bottom },
  );

describe('reading', () => {
  it('reads and draws only what is in view of 5,000 pages, at any zoom', async () => {
    const file = manyPages(5000, (n) => (n % 2 ? '' : '/MediaBox [0 0 842 595]'), 2000);
    const page = await show(file);
    for (const number of [2501, 5000, 1]) {
      await jump(page, number);
      await page.getByText(`Sheet ${number}`, { exact: true }).waitFor();
      expect(await page.locator('.sheet').count()).toBeLessThan(9);
      expect(await page.locator('.sheet canvas').count()).toBeLessThan(5);
    }
    expect((await seenIn(page)).bytesRead).toBeLessThan(file.length / 5);

    // The column is now taller than a browser lets an element be.
    await viewOf(page).focus();
    for (let press = 0; press < 10; press++) await page.keyboard.press('Control+=');
    await jump(page, 4001);
    await page.locator('[data-page="4000"][data-width="842"]').waitFor();
    expectNear((await frameOf(page, 4001)).y, (await viewOf(page).boundingBox()).y + 16);
    await viewOf(page).evaluate((element) => element.scrollTo(0, element.scrollHeight));
    const reached = await eventually(async () => {
      const current = await ask(page, 'currentPage');
      return current > 4001 && current;
    });
    await viewOf(page).evaluate((element) => element.scrollBy(0, 30_000));
    await eventually(async () => (await ask(page, 'currentPage')) > reached);
  });

  it('keeps the text of a short document in place, on turned pages too', async () => {
    const turns = ['', '/Rotate 90', '/UserUnit 3', '/Rotate 180'];
    const page = await show(manyPages(4, (n) => turns[n - 1]));
    const corners = [
      [72 / 595, 323 / 842],
      [496 / 842, 72 / 595],
      [72 / 595, 323 / 842],
      [452 / 595, 496 / 842],
    ];
    for (const number of [1, 2, 3, 4]) await page.getByText(`Sheet ${number}`).waitFor();
    for (const [i, [x, y]] of corners.entries()) {
      const text = await page.getByText(`Sheet ${i + 1}`).boundingBox();
      const frame = await frameOf(page, i + 1);
      expectNear((text.x - frame.x) / frame.width, x, 0.01);
      expectNear((text.y - frame.y) / frame.height, y, 0.01);
    }
    await viewOf(page).evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await page.locator('[data-shown="4"]').waitFor();
    expect(await page.getByTestId('page-input').inputValue()).toBe('4');
    expect(await barriersOn(page, 'reading')).toEqual([]);
  });

  it('tells a tap from selecting text, and zooms about the pointer', async () => {
    const page = await show(
      simplePdf({
        content: `BT /F1 9 Tf 72 760 Td (Above) Tj ET ${TEXT} BT /F1 9 Tf 72 500 Td (Below) Tj ET`,
      }),
    );
    const line = page.getByText('The tenant pays');
    const text = await line.boundingBox();
    await page.mouse.move(text.x + 1, text.y + 8);
    await page.mouse.down();
    await page.mouse.move(text.x + text.width - 1, text.y + 8, { steps: 2 });
    await page.mouse.move(text.x + text.width + 40, text.y + 12);
    await page.mouse.up();
    expect(await page.evaluate('String(getSelection())')).toBe('The tenant pays 900 a month.');
    const frame = await frameOf(page, 1);
    await page.mouse.click(frame.x + frame.width / 2, frame.y + frame.height / 4);
    expect((await seenIn(page)).taps).toEqual([[1, expect.closeTo(0.5), expect.closeTo(0.25)]]);

    const [x, y] = middleOf(text);
    await page.mouse.move(x, y);
    await page.keyboard.down('Control');
    for (let turn = 0; turn < 7; turn++) await page.mouse.wheel(0, -100);
    await page.getByText('477%').waitFor();
    expectNear(middleOf(await line.boundingBox())[1], y, 8);
    // One canvas cannot hold the page at this size, so a second one sharpens what is in view.
    const detail = page.locator('.sheet canvas').nth(1);
    const { width } = await detail.boundingBox();
    expectNear(await detail.evaluate((canvas) => canvas.width), width);
    expect(await barriersOn(page, 'zoomed')).toEqual([]);
  });

  it('zooms the pages, and not the screen, with a pinch', async () => {
    const page = await show(manyPages(3), {}, PHONE);
    const before = await frameOf(page, 1);
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...xs) =>
      session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: xs.map((x, id) => ({ x, y: 300, id })),
      });
    await touch('touchStart', 140, 220);
    await touch('touchMove', 120, 240);
    await touch('touchMove', 100, 260);
    await touch('touchEnd');
    await page.getByText('200%').waitFor();
    const after = await frameOf(page, 1);
    expectNear(180 - after.x, 2 * (180 - before.x));
    expectNear(300 - after.y, 2 * (300 - before.y));
    expect(await page.evaluate('visualViewport.scale')).toBe(1);
  });

  it('says so where a file cannot be shown', async () => {
    const page = await show(latin1('%PDF-1.7\nnothing more'));
    expect(await page.locator('[data-shown="failed"]').innerText()).toContain('cannot be shown');
    const failure = () => globalThis.view.current.ink(1).catch((error) => error.name);
    expect(await page.evaluate(failure)).toBe('InvalidPDFException');
  });

  it('finds ink and dark ground in the pixels, with every value but the hidden ones', async () => {
    const shown = (name, rect) => widget(name, 'Tx', rect, '/V (x) /AP << /N 8 0 R >>');
    const file = simplePdf({
      catalog: '/AcroForm << /Fields [6 0 R 7 0 R 9 0 R] /DA (/Helv 0 Tf 0 g) >>',
      page: '/Annots [6 0 R 7 0 R 9 0 R]',
      objects: {
        4: stream('.95 .92 .8 rg 0 0 595 842 re f .1 g 0 0 595 80 re f .1 w 72 400 m 500 400 l S'),
        6: shown('Kept', '72 600 272 620'),
        7: shown('Hidden', '72 200 272 220'),
        9: widget('Unpainted', 'Tx', '72 650 272 670', '/V (900)'),
        8: stream('0 0 200 20 re f', '/Subtype /Form /BBox [0 0 200 20]'),
      },
    });
    const page = await show(file, { hiddenFields: ['Hidden'] });
    expect(await inkIn(page, [75, 618, 270, 602])).toBe(1);
    expect(await inkIn(page, [72, 670, 110, 650])).toBeGreaterThan(0.05);
    expect(await inkIn(page, [75, 402, 490, 398])).toBeGreaterThan(0.1);
    expect(await inkIn(page, [5, 390, 590, 90])).toBe(0);
    const box = { page: 1, x: 0.5, width: 0.3, height: 0.05 };
    expect(await ask(page, 'isDark', { ...box, y: 0.93 })).toBe(true);
    expect(await ask(page, 'isDark', { ...box, y: 0.5 })).toBe(false);
  });
});

it('moves a box by mouse and keyboard, onto another page too, and removes it', async () => {
  const box = { page: 1, x: 0.1, y: 0.8, width: 0.3, height: 0.1 };
  const picture = [...simplePdf({ page: '/MediaBox [60 680 238 764]' })];
  const file = manyPages(2, (n) => (n === 2 ? '/MediaBox [0 0 1190 842]' : ''));
  const page = await show(file, { box, picture });
  const element = page.getByRole('application');
  const drag = async ([x, y], across, down) => {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + across, y + down, { steps: 3 });
    await page.mouse.up();
    return (await seenIn(page)).moves;
  };
  await page.locator('[data-page="2"][data-width="1190"]').waitFor();
  await ask(page, 'reveal', { ...box, y: 0.85 });
  const alphas = await element.locator('canvas').evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return [data[3], data.some((value, i) => i % 4 === 3 && value === 255)];
  });
  expect(alphas).toEqual([0, true]);
  expect(await barriersOn(page, 'box')).toEqual([]);

  const { width } = await frameOf(page, 1);
  const grip = middleOf(await element.locator('.grip').boundingBox());
  expect(await drag(grip, width / 10, 0)).toEqual([{ ...box, width: expect.closeTo(0.4) }]);
  const moves = await drag(middleOf(await element.boundingBox()), 0, 290);
  expect(moves).toHaveLength(2);
  expect(moves[1]).toMatchObject({ page: 2, width: expect.closeTo(0.2) });
  for (const key of ['ArrowRight', 'Shift+ArrowDown', 'Delete']) await element.press(key);
  const seen = await seenIn(page);
  expect(seen.moves.slice(3)).toEqual([
    { ...moves[1], x: expect.closeTo(moves[1].x + 0.01, 5), height: expect.closeTo(0.11, 5) },
    undefined,
  ]);
  expect(seen.taps).toEqual([]);
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Pages');
});

describe('filling', () => {
  const at = (y, width = 0.3, height = 0.022) => ({ page: 1, x: 72 / 595, y, width, height });
  const options = ['Red', 'Blue'].map((label) => ({ label, value: label[0] }));
  const field = (name, type, widgets, more = {}) => ({
    ...{ name, label: name, type, widgets, page: widgets[0].page, value: '', options: [] },
    ...{ align: 'left', ...more },
  });
  const buttons = options.map(({ value }, i) => ({ ...at(0.4 + i / 30, 0.03), option: value }));
  const fields = [
    field('constructor', 'text', [at(0.05)], { required: true }),
    field('Postcode', 'text', [at(0.1)], { comb: true, maxLength: 5 }),
    field('Rent', 'text', [at(222 / 842, 200 / 595, 20 / 842)], { value: '900' }),
    field('Fixed', 'text', [at(0.3)], { readOnly: true, value: 'for good' }),
    field('Pets', 'checkbox', [at(0.35, 0.03)], { value: false }),
    field('Door', 'radio', buttons, { options }),
    field('Wall', 'dropdown', [at(0.5)], { options }),
    field('Roof', 'dropdown', [{ ...at(0.55, 0.03, 0.04), turn: 270 }], {
      options,
      editable: true,
    }),
    field('Tiles', 'list', [at(0.6, 0.3, 0.05)], { options, multiple: true, value: [] }),
    field('Notes', 'text', [at(0.92, 0.6, 0.06)], { multiline: true }),
  ];
  const SCRIPT = '/OpenAction << /S /JavaScript /JS (app.alert\\(1\\)) >>';

  it('fills every type of field in place by keyboard, and runs no script', async () => {
    const errors = { Wall: '“Wall” cannot be green.' };
    const page = await show(formPdf({ catalog: SCRIPT }), { fields, errors });
    const answers = [['Ann'], ['1234567'], [], [' '], [' '], ['B'], ['Red'], ['R'], ['a\nb']];
    for (const [i, { name }] of fields.filter(({ readOnly }) => !readOnly).entries()) {
      if (i === 1) await page.keyboard.press('Enter');
      else await page.getByTestId('next-field-button').click();
      await page.locator(`[data-field="${name}"] :focus`).waitFor();
      for (const text of answers[i]) await page.keyboard.type(text);
    }
    expect((await seenIn(page)).values).toEqual({
      ...{ constructor: 'Ann', Postcode: '12345', Pets: true, Door: 'R', Wall: 'B', Roof: 'R' },
      ...{ Tiles: ['R'], Notes: 'a\nb' },
    });
    const turned = await page.getByLabel('Roof').evaluate((e) => e.offsetWidth / e.offsetHeight);
    expect(turned).toBeCloseTo((0.04 * 842) / (0.03 * 595), 0);
    expect(await page.getByTestId('next-field-button').innerText()).toBe('Done');
    expect(await page.getByText('Fixed (cannot be changed): for good').count()).toBe(1);
    const describedBy = await page.getByLabel('Wall').getAttribute('aria-describedby');
    expect(await page.locator(`[id="${describedBy}"]`).innerText()).toBe(errors.Wall);
    await page.setViewportSize({ width: 1100, height: 1300 });
    await page.getByLabel('constructor').click();
    expect(await barriersOn(page, 'fields')).toEqual([]);
    await page.getByLabel('Door: Red').click();
    expect((await seenIn(page)).values.Door).toBe('');
    expect(page.requests.filter((request) => /sandbox/.test(request.url()))).toEqual([]);
  });

  it('shows each field on a phone large enough to read, above the keyboard', async () => {
    const page = await show(formPdf(), { fields }, PHONE);
    await page.getByTestId('next-field-button').tap();
    await page.keyboard.type('Ann');
    // What a phone tells a page when its keyboard opens.
    await page.evaluate(`Object.defineProperty(visualViewport, 'height', { value: 440 });
      visualViewport.dispatchEvent(new Event('resize'))`);
    for (const { name } of fields.filter(({ readOnly }) => !readOnly)) {
      if (name !== 'constructor') await page.getByTestId('next-field-button').tap();
      await page.getByTestId('step-title').getByText(name).waitFor();
      await eventually(async () => {
        const bar = await page.getByTestId('field-stepper').boundingBox();
        const { x, y, height } = await page.locator(`[data-field="${name}"]`).first().boundingBox();
        return bar.y + bar.height < 441 && x > 0 && y > 60 && y + height < bar.y;
      }, 10);
      expect(await page.locator('.step-body :focus').count()).toBe(1);
      if (name === 'Door') expect(await barriersOn(page, 'phone-choice')).toEqual([]);
    }
    await page.keyboard.type('Last');
    expect((await frameOf(page, 1)).width / 595).toBeGreaterThan(1.5);
    expect((await seenIn(page)).values).toEqual({ constructor: 'Ann', Notes: 'Last' });
    expect(await barriersOn(page, 'phone')).toEqual([]);
  });
});
