import type { Command } from "commander";
import { createFirstAdminKey } from "../../access/keys.js";
import { makeSetupToken } from "../../access/users.js";
import { openDatabase, type Database } from "../../db/open.js";
import { version } from "../../package-root.js";
import { readSettings, type Settings } from "../../settings.js";
import { finishUpgrades } from "../../upgrades/finish.js";
import { printResult } from "../output.js";

const MIN_SAFE_KEY_LENGTH = 20;
const MAX_WAITING_LOG_BYTES = 16 * 1024 * 1024;

export function addCommands(program: Command): void {
  program
    .command("serve")
    .description("start the server for the web pages and the HTTP API")
    .option("--port <number>", "the port to listen on; overrides PORT (default: 3000)")
    .option("--host <address>", "the address to listen on; overrides HOST (default: 127.0.0.1)")
    .action(async ({ port, host }: { port?: string; host?: string }, command: Command) => {
      const settings = readSettings({ ...process.env, PORT: port ?? process.env.PORT, HOST: host ?? process.env.HOST });
      // The listeners are never removed: npm forwards a terminal's Ctrl+C, so the signal can arrive twice.
      const stopSignal = new Promise<string>((resolve) => {
        for (const signal of ["SIGTERM", "SIGINT", "SIGHUP", "SIGBREAK"]) process.on(signal, resolve);
      });
      // The rest of the service loads while the database starts.
      const serverModules = importServerModules();
      const database = await openDatabase(settings);
      await serve(command, database, settings, serverModules, stopSignal).finally(database.close);
    });
}

const importServerModules = () =>
  Promise.all([
    import("pino"),
    import("../../server/app.js"),
    import("../../server/listen.js"),
    import("../../server/background-jobs.js"),
  ]);

async function serve(
  command: Command,
  database: Database,
  settings: Settings,
  serverModules: ReturnType<typeof importServerModules>,
  stopSignal: Promise<string>,
) {
  const { db, location, dataDir } = database;
  await finishUpgrades(db);
  const [{ pino }, { createApp }, { listen }, { startBackgroundJobs }] = await serverModules;
  // A log on a full disk must not end the server. Lines wait for room, and are dropped when too many are waiting.
  const destination = pino.destination({ dest: 2, maxLength: MAX_WAITING_LOG_BYTES }).on("error", () => undefined);
  const log = pino({ level: settings.logLevel, timestamp: pino.stdTimeFunctions.isoTime }, destination);
  const { url, stop } = await listen(createApp(db, settings, log, dataDir), settings);
  const stopBackgroundJobs = startBackgroundJobs(database, log);
  try {
    // The key is shown only once, so it is created after listening succeeds. Otherwise a failed start would lose it.
    const adminKey = settings.adminKey === undefined ? await createFirstAdminKey(db) : undefined;
    const token = await makeSetupToken(db);
    const setupUrl = token && `${settings.publicUrl ?? url}/setup?token=${token}`;
    await printResult(command, { url, location, adminKey, setupUrl }, () =>
      formatStartupMessage(url, location, adminKey, setupUrl),
    );
    if (settings.adminKey !== undefined && settings.adminKey.length < MIN_SAFE_KEY_LENGTH) {
      log.warn(
        `QUIZMINT_ADMIN_KEY has fewer than ${MIN_SAFE_KEY_LENGTH} characters and could be guessed. Set a longer key.`,
      );
    }
    log.info({ signal: await stopSignal }, "stopping");
  } finally {
    await Promise.all([stop(), stopBackgroundJobs()]);
  }
}

function formatStartupMessage(
  url: string,
  location: string,
  adminKey: string | undefined,
  setupUrl: string | undefined,
): string[] {
  return [
    `Quizmint ${version} is listening on ${url}`,
    `Data: ${location}`,
    ...(adminKey === undefined
      ? []
      : [
          "",
          "This is an admin API key, for programs that use the API. Copy it now; it will not be shown again:",
          `  ${adminKey}`,
        ]),
    "",
    "Next:",
    setupUrl === undefined ? `  Sign in                  ${url}` : `  Create your account      ${setupUrl}`,
    `  Browse and try the API   ${url}/docs`,
    "",
  ];
}
