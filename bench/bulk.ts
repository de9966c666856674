import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument } from '@cantoo/pdf-lib';
import { FOLDER, goal, shown, table, type Cost } from './measure.ts';
import { command } from './sending.ts';
import { withServer, type BenchServer } from './server.ts';

const SENDER = 'sender@example.com';

async function writeTemplate(): Promise<string> {
  const pdf = await PDFDocument.create();
  const page = pdf.addPage();
  page.drawText('The rent is {{text:Sender:Rent}} a month.', { x: 72, y: 700, size: 11 });
  page.drawText('{{signature:Tenant}}', { x: 72, y: 400, size: 11 });
  const path = join(FOLDER, 'template.pdf');
  writeFileSync(path, await pdf.save());
  return path;
}

async function send(server: BenchServer, pdf: string, count: number, how: string[]): Promise<Cost> {
  const sender = ['--name', 'Sender', '--email', SENDER, '--server', server.url];
  const cost = await command(server, SENDER, 'request', pdf, ...sender, '--json', ...how);
  const links = new Set(cost.printed.trim().split('\n'));
  if (links.size !== count) throw new Error(`${count} rows gave ${links.size} links.`);
  return cost;
}

function sendList(server: BenchServer, pdf: string, count: number): Promise<Cost> {
  const path = join(FOLDER, `${count}.csv`);
  const rows = Array.from({ length: count }, (_, i) => `Tenant ${i},t${i}@example.com,${i} EUR`);
  writeFileSync(path, ['name,email,Rent', ...rows].join('\n'));
  return send(server, pdf, count, ['--csv', path]);
}

/** `request --csv` for a short and a long list, beside running the command for each person. */
export const bulk = (): Promise<void> =>
  withServer(async (server) => {
    const pdf = await writeTemplate();
    const one = await send(server, pdf, 1, [
      '--to',
      'Tenant=A <a@example.com>',
      '--fill',
      'Rent=1',
    ]);
    const short = await sendList(server, pdf, 100);
    const long = await sendList(server, pdf, 1000);
    const row = (name: string, cost: Cost, count: number): string[] => [
      name,
      shown(cost),
      `${Math.round((1000 * cost.seconds) / count)} ms`,
    ];
    table(
      ['Run', 'Time, peak memory', 'For each request'],
      row('One `request --to`', one, 1),
      row('100 rows', short, 100),
      row('1,000 rows', long, 1000),
    );
    goal('MB that 900 more rows add', long.megabytes - short.megabytes, 'at most', 50);
  });
