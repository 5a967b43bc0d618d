// The first process that needs the embedded server starts it, later ones join it, and the last to leave stops it.
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { lock } from "proper-lockfile";
import { messageOf, QuizmintError, systemCode } from "../../errors.js";
import { CONNECT_TIMEOUT_MS } from "../client.js";
import {
  DATABASE_USER,
  disownPidFile,
  initialise,
  isInitialised,
  locateCluster,
  readPidFile,
  start,
  stop,
  type Cluster,
} from "./cluster.js";

const STARTING_OR_STOPPING = "57P03";

const ORPHANS_MS = 20_000;

export interface Embedded {
  url: string;
  /** Starts the server again, on the same port, if it has died. */
  revive: () => Promise<void>;
  leave: () => Promise<void>;
}

export async function joinEmbedded(dataDir: string): Promise<Embedded> {
  const users = join(dataDir, "users");
  const ticket = join(users, `${process.pid}-${randomBytes(4).toString("hex")}`);
  try {
    await mkdir(users, { recursive: true, mode: 0o700 });
    return await exclusively(dataDir, async () => {
      const cluster = await locateCluster(dataDir);
      const url = await ensureRunning(cluster, join(dataDir, "password"));
      await writeFile(ticket, "");
      const leave = () =>
        exclusively(dataDir, async () => {
          await rm(ticket, { force: true });
          if (!(await hasUsers(users)) && isServer(readPidFile(cluster)?.pid)) await stop(cluster);
        });
      async function revive(): Promise<void> {
        if (!isServer(readPidFile(cluster)?.pid))
          await exclusively(dataDir, () =>
            ensureRunning(cluster, join(dataDir, "password"), Number(new URL(url).port)),
          );
      }
      return { url, revive, leave };
    });
  } catch (error) {
    if (error instanceof QuizmintError || !systemCode(error)) throw error;
    const message = `Cannot use the data folder ${dataDir}: ${messageOf(error)}. Set QUIZMINT_DATA_DIR to a folder of your own.`;
    throw new QuizmintError("invalid-setting", message);
  }
}

async function exclusively<T>(dataDir: string, work: () => Promise<T>): Promise<T> {
  const unlock = await lock(dataDir, {
    lockfilePath: join(dataDir, "lock"),
    stale: 5000,
    retries: { retries: 6000, factor: 1, minTimeout: 100 },
  });
  try {
    return await work();
  } finally {
    await unlock();
  }
}

async function ensureRunning(cluster: Cluster, passwordFile: string, port?: number): Promise<string> {
  if (!isInitialised(cluster)) {
    if (!existsSync(passwordFile))
      await writeFile(passwordFile, randomBytes(24).toString("hex"), { mode: 0o600, flush: true });
    await initialise(cluster, readFileSync(passwordFile, "utf8"));
  }
  const password = readFileSync(passwordFile, "utf8").trim();
  const urlAt = (port: number) =>
    `postgresql://${DATABASE_USER}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
  for (let last = readPidFile(cluster); last && isServer(last.pid); last = readPidFile(cluster)) {
    const failure = await tryConnecting(urlAt(last.port));
    if (failure === undefined) return urlAt(last.port);
    if (failure !== STARTING_OR_STOPPING) break;
    await sleep(100);
  }
  // If a server does still hold the folder, PostgreSQL's own lock refuses this second one.
  const last = readPidFile(cluster);
  if (last && !isServer(last.pid)) await disownPidFile(cluster);
  for (const deadline = Date.now() + ORPHANS_MS; ;) {
    try {
      return urlAt(await start(cluster, port ?? (last?.port || undefined)));
    } catch (error) {
      // The processes of a killed server end by themselves, but not at once.
      if (!/shared memory block/.test(messageOf(error)) || Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

/** Where the system does not say what a process is, any live one counts. */
function isServer(pid: number | undefined): boolean {
  if (!isAlive(pid)) return false;
  try {
    return /^\d+ \(postgres\) [^Z]/.test(readFileSync(`/proc/${pid!}/stat`, "utf8"));
  } catch {
    return isAlive(pid);
  }
}

/** The code of the failure, if any. */
async function tryConnecting(url: string): Promise<string | undefined> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  try {
    await client.connect();
    return undefined;
  } catch (error) {
    return systemCode(error) ?? "unknown";
  } finally {
    await client.end();
  }
}

function isAlive(pid: number | undefined): boolean {
  if (pid === undefined || !(pid > 0)) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "EPERM";
  }
}

/** Whether a live process holds a ticket. The tickets of killed processes are removed. */
async function hasUsers(folder: string): Promise<boolean> {
  for (const ticket of await readdir(folder)) {
    if (isAlive(parseInt(ticket, 10))) return true;
    await rm(join(folder, ticket), { force: true });
  }
  return false;
}
