// Converts HTML to PDF with an installed Chrome, Chromium or Edge. Scripts and network access are turned off.
import { statSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import pLimit from "p-limit";
import { messageOf, QuizmintError } from "../errors.js";
import type { Settings } from "../settings.js";
import { createFontCheck } from "./missing-fonts.js";
import { PAGE_VIEWPORT, scaleWhatSticksOut } from "./overflow.js";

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
const MAC_APPS = ["Google Chrome.app", "Chromium.app", "Microsoft Edge.app"];
const WINDOWS_PROGRAMS = [
  "Google/Chrome/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
  "Chromium/Application/chrome.exe",
];
const HTML_ADVICE = "The HTML version has the same pages, and any browser can print it";
const PAGE_LOAD_TIMEOUT_MS = 120_000;

/** Only one browser runs at a time, because each uses several hundred megabytes of memory. */
const oneAtATime = pLimit(1);

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The files that a program's name can stand for: itself, the program in a macOS app, or a Windows .exe. */
const spellingsOf = (path: string) => [path, join(path, "Contents", "MacOS", basename(path, ".app")), `${path}.exe`];

/** Windows keeps the quotation marks of `set NAME="…"` in the value. */
const unquote = (path: string) => path.replace(/^"(.*)"$/, "$1");

export function findBrowser({ browser }: BrowserSettings, environment = process.env): string | undefined {
  const { PATH = "", HOME, ProgramFiles, LOCALAPPDATA, "ProgramFiles(x86)": programFilesX86 } = environment;
  const inFolders = (folders: (string | undefined)[], names: string[]) =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? [join(folder, name)] : [])));
  const pathFolders = PATH.split(delimiter).map(unquote);
  const candidates =
    browser === undefined
      ? [
          ...inFolders(pathFolders, COMMANDS),
          ...inFolders(["/Applications", HOME && join(HOME, "Applications")], MAC_APPS),
          ...inFolders([ProgramFiles, programFilesX86, LOCALAPPDATA], WINDOWS_PROGRAMS),
        ]
      : [unquote(browser), ...inFolders(pathFolders, [unquote(browser)])];
  return candidates.flatMap(spellingsOf).find(isFile);
}

export interface Printer {
  /** Converts an HTML document to a PDF. */
  print: (html: string) => Promise<Uint8Array>;
  /** The characters of the documents so far that no font on this machine has. */
  missingCharacters: string[];
}

/** Starts a browser, and runs `work` with it. */
export async function withPrinter<T>(settings: BrowserSettings, work: (printer: Printer) => Promise<T>): Promise<T> {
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
      const page = await browser.newPage({ javaScriptEnabled: false, offline: true, viewport: PAGE_VIEWPORT });
      await page.emulateMedia({ media: "print" });
      const fonts = createFontCheck(page);
      async function print(html: string) {
        await fonts.check(html);
        await page.setContent(html, { timeout: PAGE_LOAD_TIMEOUT_MS });
        await scaleWhatSticksOut(page, html);
        return page.pdf({ preferCSSPageSize: true });
      }
      return await work({ print, missingCharacters: fonts.missing });
    } finally {
      await browser.close();
    }
  });
}
