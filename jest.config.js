export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts", ".tsx"],
  transform: {
    "\\.tsx?$": [
      "@swc/jest",
      { jsc: { target: "es2023", transform: { react: { runtime: "automatic", importSource: "preact" } } } },
    ],
  },
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  globalSetup: "<rootDir>/test/support/global-setup.js",
  globalTeardown: "<rootDir>/test/support/global-teardown.js",
  testTimeout: 120_000,
  // Worker threads pass bigints on; child processes cannot report a failed assertion that holds one.
  workerThreads: true,
  maxWorkers: 2,
  // Node 20 keeps the ES modules of every test file in memory, so a worker ends with hundreds of megabytes to free.
  // On a busy machine that takes longer than the default 500 ms, and Jest would report it as a leak.
  workerGracefulExitTimeout: 5_000,
};
