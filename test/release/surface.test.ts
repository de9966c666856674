import { resolve } from 'node:path';
import { useServer } from '../support/server.ts';
import { readJsonRecord, RELEASES } from './support/records.ts';
import { inputBreaks, membersOf, outputBreaks } from './support/schemas.ts';
import * as surface from './support/surface.ts';

const TODAY = resolve('.');
const server = useServer();
const lost = (before, today = []) => before.filter((item) => !today.includes(item));

describe.each(RELEASES)('what release %s offered', (release) => {
  const was = readJsonRecord(release, 'surface.json');
  let routes;
  beforeAll(async () => {
    routes = await surface.readRoutes(server);
  });

  it.each(Object.entries(was.routes))('%s', (name, route) => {
    const now = routes[name];
    expect(now).toMatchObject({ needsBearer: route.needsBearer });
    expect(now.operationId).toBe(route.operationId);
    expect([
      ...inputBreaks(route.parameters, now.parameters),
      ...inputBreaks(route.body, now.body).map((problem) => `body ${problem}`),
      ...outputBreaks(route.answer, now.answer).map((problem) => `answer ${problem}`),
      ...lost(route.mediaTypes, now.mediaTypes).map((type) => `${type} is gone`),
      ...lost(route.errors, now.errors).map((error) => `error ${error} is gone`),
    ]).toEqual([]);
  });

  it.each(Object.entries(was.tools))('the MCP tool %s', async (name, tool) => {
    const now = (await surface.readTools(server))[name];
    expect(inputBreaks(tool.arguments, now?.arguments)).toEqual([]);
    expect(outputBreaks(tool.result, now.result)).toEqual([]);
  });

  it('metrics', async () => {
    expect(lost(was.metrics, await surface.readMetrics(server))).toEqual([]);
  });

  it('pages', async () => {
    expect(await surface.readPages(server, Object.keys(was.pages))).toEqual(was.pages);
  });

  it('commands, with their arguments and flags', async () => {
    const commands = await surface.readCommands(TODAY);
    const problems = Object.entries(was.commands).flatMap(([name, command]) => {
      const now = commands[name];
      if (!now) return [`${name} is gone`];
      const needs = (each) => each.arguments.filter((kind) => kind === 'required').length;
      const fits = needs(now) <= needs(command) && now.arguments.length >= command.arguments.length;
      const flags = lost(command.flags, now.flags).map((flag) => `${name} ${flag} is gone`);
      return fits ? flags : [`${name} takes other arguments`, ...flags];
    });
    expect(problems).toEqual([]);
  });

  it('settings', () => {
    const { documented, isInCode } = surface.readSettings(TODAY);
    expect(lost(was.settings.documented, documented)).toEqual([]);
    expect(was.settings.inCode.filter((name) => !isInCode(name))).toEqual([]);
  });

  it("the package's exports", () => {
    const now = surface.readExports(TODAY);
    for (const [entry, names] of Object.entries(was.exports))
      expect(lost(names, now[entry])).toEqual([]);
  });
});

describe('the comparison of schemas', () => {
  const object = (properties, required = []) => membersOf({ type: 'object', properties, required });
  const text = { type: 'string', maxLength: 9 };

  it.each([
    [object({}), '$.a is gone'],
    [object({ a: text }, ['a']), '$.a is now required'],
    [object({ a: { ...text, maxLength: 8 } }), '$.a has maxLength 8, and had 9'],
    [object({ a: { type: 'number' } }), '$.a is now only number'],
    [object({ a: text, b: text }, ['b']), '$.b is new and required'],
  ])('finds a narrower body (%#)', (now, problem) => {
    expect(inputBreaks(object({ a: text }), now)).toEqual([problem]);
  });

  it.each([
    [object({}), '$.a is gone'],
    [object({ a: text }), '$.a may now be missing'],
    [object({ a: { anyOf: [text, { type: 'null' }] } }, ['a']), '$.a is now string,null'],
  ])('finds a poorer answer (%#)', (now, problem) => {
    expect(outputBreaks(object({ a: text }, ['a']), now)).toEqual([problem]);
  });

  it('allows additions', () => {
    const now = object({
      a: text,
      b: { type: 'object', properties: { c: text }, required: ['c'] },
    });
    expect(inputBreaks(object({ a: text }), now)).toEqual([]);
    expect(outputBreaks(object({ a: text }), now)).toEqual([]);
  });
});
