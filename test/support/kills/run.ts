// Keeps load on a server, kills it with -9 at random moments, and then checks every promise.
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../server.ts';
import { faultsOf } from './checks.ts';
import { Clients } from './clients.ts';
import { Deployment } from './deployment.ts';

/** In a random order, again and again. */
const PLAN = [
  ...Array(7).fill(['server']),
  ['server', 'start'],
  ['server', 'postgres'],
  ['server', 'postgres', 'start'],
  ['postgres', 'later server'],
];
/** Counted in answers and not in time, so that a slow machine does the same work. */
const MOST_ANSWERS_BETWEEN_KILLS = 60;
const KILLS_FOR_EACH_ERASURE = 10;
const REQUESTS_OF_A_SENDER = 3;

/** Numbers from 0 to 1 that follow from the seed. */
function randomOf(seed) {
  let count = 0;
  return () => createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE() / 2 ** 32;
}

/** `plan` fixes the victims of each round. `report` hears the counts after each. */
export async function killRun({ kills, seed, settings, plan, report = () => undefined }) {
  const deployment = new Deployment({ WEBHOOK_ALLOW: 'loopback', ...settings });
  const clients = new Clients(deployment);
  const [random, erasureRandom] = [randomOf(seed), randomOf(`${seed} erasures`)];
  const killed = { server: 0, postgres: 0, start: 0 };
  const faults = [];
  const counts = () => ({
    killed,
    answered: deployment.answered,
    interrupted: deployment.interrupted,
    signatures: clients.signatures.length,
    requests: clients.requests.length,
    webhooks: clients.hooks.size,
    erasures: clients.erased.length,
    killedErasures: clients.killedErasures,
    heads: clients.heads.size,
  });
  let isOver = false;

  async function keepDoing(work) {
    while (!isOver) {
      await work().catch((error) => {
        faults.push(error.message);
        return sleep(1000);
      });
    }
  }
  function sending() {
    let sender;
    return async () => {
      if (!sender || sender.sent === REQUESTS_OF_A_SENDER) sender = await clients.logIn();
      await clients.sendAndSign(sender);
    };
  }
  async function erasing() {
    const isDue = killed.server > clients.erased.length * KILLS_FOR_EACH_ERASURE;
    const killAfter = () => (erasureRandom() < 0.3 ? 300 + erasureRandom() * 1500 : undefined);
    if (!isDue || !(await clients.eraseSomeone(killAfter()))) await sleep(100);
  }
  async function someWork() {
    const target = deployment.answered + Math.ceil(random() * MOST_ANSWERS_BETWEEN_KILLS);
    await eventually(() => deployment.answered >= target, 300);
    await sleep(random() * 20);
  }
  async function round(victims) {
    await someWork();
    if (victims.includes('postgres') && deployment.killPostgres()) killed.postgres++;
    // The server must bring PostgreSQL back by itself.
    if (victims.includes('later server')) await someWork();
    await deployment.stop('SIGKILL');
    killed.server++;
    if (victims.includes('start')) {
      await deployment.killWhileStarting(200 + random() * 1200);
      killed.start++;
    }
    await deployment.start();
  }

  await deployment.start();
  await clients.listen();
  const alone = () => clients.signAlone();
  const works = [alone, alone, sending(), sending(), sending(), erasing, () => clients.watchLog()];
  const load = Promise.all(works.map(keepDoing));
  try {
    for (let done = 0; done < kills; done++) {
      await round(plan?.[done] ?? PLAN[Math.floor(random() * PLAN.length)]);
      report(counts(), faults);
    }
  } finally {
    isOver = true;
  }
  await load;
  // So that even a short run erases, and what was erased last must outlast a kill too.
  await clients.eraseSomeone();
  deployment.killPostgres();
  await deployment.stop('SIGKILL');
  await deployment.start();

  faults.push(...(await faultsOf(deployment, clients)));
  await deployment.stop('SIGTERM');
  return { ...counts(), faults, errors: deployment.errors };
}
