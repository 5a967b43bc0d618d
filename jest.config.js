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
};
