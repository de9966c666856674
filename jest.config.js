const project = (displayName, ...testMatch) => ({
  displayName,
  testMatch,
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': '@swc/jest' },
  testEnvironment: '<rootDir>/test/support/environment.js',
  modulePathIgnorePatterns: ['<rootDir>/.nx', '<rootDir>/.tools', '<rootDir>/apps/web/.next'],
  setupFilesAfterEnv: ['<rootDir>/test/support/set-up.ts'],
});

export default {
  testTimeout: 120_000,
  maxWorkers: 2,
  // A worker never frees the ES modules of a finished file, and collecting garbage gets slower.
  workerIdleMemoryLimit: '700MB',
  testSequencer: '<rootDir>/test/support/sequencer.js',
  projects: [
    {
      ...project('unit', '<rootDir>/{apps,libs}/*/src/**/*.test.ts'),
      testPathIgnorePatterns: ['/node_modules/', '\\.server\\.test\\.ts$'],
    },
    project('server', '<rootDir>/{apps,libs}/*/src/**/*.server.test.ts'),
    ...['interop', 'corpus', 'browser', 'package', 'release'].map((name) =>
      project(name, `<rootDir>/test/${name}/*.test.ts`),
    ),
  ],
};
