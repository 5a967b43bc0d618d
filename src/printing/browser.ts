// Converts HTML to PDF with an installed Chrome, Chromium or Edge. Scripts and network access are turned off.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import pLimit from "p-limit";
import { messageOf, QuizmintError } from "../errors.js";
import type { Settings } from "../settings.js";

export type BrowserSettings = Pick<Settings, "browser" | "browserSandbox">;

const COMMANDS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "microsoft-edge",
  "microsoft-edge-stable",
];
const MAC_APPS = ["Google Chrome", "Chromium", "Microsoft Edge"].map(
  (app) => `/Applications/${app}.app/Contents/MacOS/${app}`,
);
const WINDOWS_PROGRAMS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];
const HTML_ADVICE = "The HTML version has the same pages, and any browser can print it";
const PAGE_LOAD_TIMEOUT_MS = 120_000;

/** Only one browser runs at a time, because each uses several hundred megabytes of memory. */
const oneAtATime = pLimit(1);

export function findBrowser({ browser }: BrowserSettings): string | undefined {
  const { PATH = "", ProgramFiles, LOCALAPPDATA, "ProgramFiles(x86)": programFilesX86 } = process.env;
  const findOnPath = (command: string) =>
    PATH.split(delimiter)
      .filter(Boolean)
      .map((folder) => join(folder, command));
  const windowsPaths = [ProgramFiles, programFilesX86, LOCALAPPDATA].flatMap((root) =>
    root ? WINDOWS_PROGRAMS.map((path) => join(root, path)) : [],
  );
  return (
    browser === undefined
      ? [...COMMANDS.flatMap(findOnPath), ...MAC_APPS, ...windowsPaths]
      : [browser, ...findOnPath(browser)]
  ).find((path) => existsSync(path));
}

/** Starts a browser, and runs `work` with a function that converts an HTML document to a PDF. */
export async function withPrinter<T>(
  settings: BrowserSettings,
  work: (print: (html: string) => Promise<Uint8Array>) => Promise<T>,
): Promise<T> {
  const executablePath = findBrowser(settings);
  if (executablePath === undefined) {
    const cause =
      settings.browser === undefined
        ? "none was found. Install one, or set QUIZMINT_BROWSER"
        : `QUIZMINT_BROWSER names ${settings.browser}, which was not found`;
    throw new QuizmintError("no-browser", `A PDF needs Chrome, Chromium or Edge, and ${cause}. ${HTML_ADVICE}.`);
  }
  const { chromium } = await import("playwright-core");
  return oneAtATime(async () => {
    // The browser's sandbox cannot run as root. Playwright must not handle signals, because a server that is stopping
    // first finishes its requests.
    const chromiumSandbox = settings.browserSandbox && process.getuid?.() !== 0;
    const args = ["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-quic"];
    const browser = await chromium
      .launch({ executablePath, chromiumSandbox, args, handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false })
      .catch((error: unknown) => {
        const hint =
          /sandbox/i.test(messageOf(error).split("Call log")[0]!) && chromiumSandbox
            ? " The browser's sandbox may not work on this machine. See the setting QUIZMINT_BROWSER_SANDBOX."
            : "";
        throw new QuizmintError(
          "no-browser",
          `${executablePath} did not start: ${messageOf(error).split("\n")[0]!}.${hint} ${HTML_ADVICE}.`,
        );
      });
    try {
      const page = await browser.newPage({ javaScriptEnabled: false, offline: true });
      return await work(async (html) => {
        await page.setContent(html, { timeout: PAGE_LOAD_TIMEOUT_MS });
        return page.pdf({ preferCSSPageSize: true });
      });
    } finally {
      await browser.close();
    }
  });
}
