// Records what a release offers: npx tsx test/release/record-surface.ts BUILT_CHECKOUT COMMIT
import { Envelope } from '../support/protocol.ts';
import { newSender } from '../support/requests.ts';
import { startServer } from '../support/server.ts';
import { readDeclarations } from './support/declarations.ts';
import { runRecorder } from './support/recorder.ts';
import { inLines, writeRecord } from './support/records.ts';
import * as surface from './support/surface.ts';
import { casesFor, orderCases, subjectOf } from './support/wrong-cases.ts';
import { exhaust, send } from './support/wrong-requests.ts';

async function recordSurface(checkout, server) {
  const { operators, isInCode } = surface.readSettings(checkout);
  return {
    routes: await surface.readRoutes(server),
    tools: await surface.readTools(server),
    metrics: await surface.readMetrics(server),
    pages: await surface.readPages(server, await surface.listPages(checkout, server)),
    commands: await surface.readCommands(checkout),
    settings: { documented: operators, inCode: operators.filter(isInCode) },
    exports: surface.readExports(checkout),
  };
}

/** Each row is a case, its outcome, and the member that the message names, if it names it. */
async function answered(caller, route, wellFormed, cases) {
  const rows = [];
  for (const change of cases) {
    const { outcome, message } = await send(caller, route, wellFormed, change);
    const subject = subjectOf(change);
    const isNamed = subject && new RegExp(`\\b${subject}(\\[\\d+\\])? must be`).test(message);
    rows.push(isNamed ? [change, outcome, subject] : [change, outcome]);
  }
  return rows;
}

async function recordWrongRequests(server, limitedServer) {
  const caller = { server, token: (await newSender(server)).token };
  const limited = {
    server: limitedServer,
    token: (await newSender(limitedServer)).token,
    envelope: await Envelope.after('create', limitedServer),
  };
  const table = {};
  for (const [route, operation] of surface.operationsOf(await server.get('/openapi.json'))) {
    const mayBeLimited = /\brate_limited/.test(operation.responses[429]?.description);
    if (!operation.parameters?.length && !operation.requestBody && !mayBeLimited) continue;
    const { wellFormed, cases } = casesFor(route, operation);
    table[route] = { wellFormed, cases: await answered(caller, route, wellFormed, cases) };
    if (mayBeLimited && (await exhaust(limited, route, wellFormed, 310))) {
      table[route].overLimit = await answered(
        limited,
        route,
        wellFormed,
        orderCases(route, wellFormed),
      );
    }
  }
  return table;
}

await runRecorder(async (checkout, release) => {
  const [server, limitedServer] = await Promise.all(
    ['off', 'on'].map((RATE_LIMITS) => startServer({ RATE_LIMITS }, surface.commandOf(checkout))),
  );
  writeRecord(release, 'surface.json', `${inLines(await recordSurface(checkout, server), 4)}\n`);
  writeRecord(release, 'declarations.json.gz', JSON.stringify(readDeclarations(checkout)));
  const table = await recordWrongRequests(server, limitedServer);
  writeRecord(release, 'wrong-requests.json', `${inLines(table, 3)}\n`);
});
