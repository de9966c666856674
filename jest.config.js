const project = (displayName, ...testMatch) => ({
  displayName,
  testMatch,
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': '@swc/jest' },
  testEnvironment: '<rootDir>/test/support/environment.js',
  // Jest reads every file under these before it starts.
  roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/test'],
  modulePathIgnorePatterns: ['<rootDir>/apps/web/(.next|public)/'],
  setupFilesAfterEnv: ['<rootDir>/test/support/set-up.ts'],
});

export default {
  // Only to end a test that hangs. A busy machine can be several times slower than a quiet one.
  testTimeout: 300_000,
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
