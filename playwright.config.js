import { defineConfig } from "@playwright/test";
import { findBrowser } from "./dist/printing/browser.js";

const executablePath = findBrowser({ browser: process.env.QUIZMINT_BROWSER });
if (!executablePath)
  throw new Error("These tests need Chrome, Chromium or Edge. Install one, or set QUIZMINT_BROWSER.");

export default defineConfig({
  testDir: "test/browser",
  globalSetup: "./test/support/global-setup.js",
  globalTeardown: "./test/support/global-teardown.js",
  workers: 2,
  timeout: 150_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    viewport: { width: 1200, height: 800 },
    actionTimeout: 30_000,
    launchOptions: { executablePath, args: ["--disable-quic"] },
  },
});
