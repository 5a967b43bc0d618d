import type { Command } from "commander";
import { createFirstAdminKey } from "../../access/keys.js";
import { makeSetupToken } from "../../access/users.js";
import { openDatabase, type Database } from "../../db/open.js";
import { version } from "../../package-root.js";
import { readSettings, type Settings } from "../../settings.js";
import { show } from "../output.js";

const SAFE_KEY_LENGTH = 20;

export function addCommands(program: Command): void {
  program
    .command("serve")
    .description("serve the pages and the HTTP API")
    .option("--port <number>", "instead of PORT (default: 3000)")
    .option("--host <address>", "instead of HOST (default: 127.0.0.1)")
    .action(async ({ port, host }: { port?: string; host?: string }, command: Command) => {
      const settings = readSettings({ ...process.env, PORT: port ?? process.env.PORT, HOST: host ?? process.env.HOST });
      // The listeners stay: npm passes a terminal's Ctrl+C on, so the signal can come twice.
      const stopSignal = new Promise<string>((resolve) => {
        for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, resolve);
      });
      // The rest of the service loads while the database starts.
      const loading = loadService();
      const database = await openDatabase(settings);
      await serve(command, database, settings, loading, stopSignal).finally(database.close);
    });
}

const loadService = () =>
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
  loading: ReturnType<typeof loadService>,
  stopSignal: Promise<string>,
) {
  const { db, location } = database;
  const [{ pino }, { createApp }, { listen }, { startBackgroundJobs }] = await loading;
  const log = pino({ level: settings.logLevel, timestamp: pino.stdTimeFunctions.isoTime }, pino.destination(2));
  const { url, stop } = await listen(createApp(db, settings, log), settings);
  const stopChores = startBackgroundJobs(database, log);
  try {
    // Made only once the port is ours, or a failed start would use up the one time that it is shown.
    const adminKey = settings.adminKey === undefined ? await createFirstAdminKey(db) : undefined;
    const token = await makeSetupToken(db);
    const setupUrl = token && `${settings.publicUrl ?? url}/setup?token=${token}`;
    await show(command, { url, location, adminKey, setupUrl }, () => greeting(url, location, adminKey, setupUrl));
    if (settings.adminKey !== undefined && settings.adminKey.length < SAFE_KEY_LENGTH) {
      log.warn(`QUIZMINT_ADMIN_KEY has under ${SAFE_KEY_LENGTH} characters, and could be guessed`);
    }
    log.info({ signal: await stopSignal }, "stopping");
  } finally {
    await Promise.all([stop(), stopChores()]);
  }
}

function greeting(url: string, location: string, adminKey: string | undefined, setupUrl: string | undefined): string[] {
  return [
    `Quizmint ${version} is listening on ${url}`,
    `Data: ${location}`,
    ...(adminKey === undefined ? [] : ["", "An admin API key, for programs. It is not shown again:", `  ${adminKey}`]),
    "",
    "Next:",
    setupUrl === undefined ? `  Sign in                  ${url}` : `  Create your account      ${setupUrl}`,
    `  Browse and try the API   ${url}/docs`,
    "",
  ];
}
