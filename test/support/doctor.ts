import { freesign } from './server.ts';

/** Runs `freesign doctor --json`. `of` gives the findings about one service. */
export async function doctor(settings, ...flags) {
  const run = await freesign(['doctor', '--json', ...flags], settings);
  if (!run.stdout) throw new Error(run.stderr);
  const { findings, ...report } = JSON.parse(run.stdout);
  return {
    ...run,
    report,
    findings,
    of: (name) => findings.filter(({ service }) => service === name),
    failing: findings.filter(({ state }) => state === 'fail'),
  };
}

/** Matches a finding by its state, its setting, and words from what it says or advises. */
export const finding = (state, setting, says, remedy) =>
  expect.objectContaining({
    state,
    ...(setting && { setting }),
    says: expect.stringMatching(says),
    ...(remedy && { remedy: expect.stringMatching(remedy) }),
  });
