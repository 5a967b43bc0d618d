export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  // Each command starts a process, which is slow, so these tests have their own script: npm run test:cli.
  testPathIgnorePatterns: ["<rootDir>/test/cli/"],
  // Jest's own runner loads the whole product again for each test file, and Node 20 never frees those copies. This one
  // loads it once for each worker. So the files of a worker share their modules, and a test must undo what it changes.
  runner: "jest-light-runner",
  setupFiles: ["<rootDir>/test/support/worker-setup.js"],
  globalSetup: "<rootDir>/test/support/global-setup.js",
  globalTeardown: "<rootDir>/test/support/global-teardown.js",
  transform: {},
  maxWorkers: 2,
};
