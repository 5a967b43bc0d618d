// The first process that needs the embedded server starts it, later processes share it, and the last one to leave stops
// it. Each process that uses the server keeps a marker file, named after its process id, in the folder `users`.
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { lock } from "proper-lockfile";
import { messageOf, QuizmintError, systemErrorCode } from "../../errors.js";
import { CONNECT_TIMEOUT_MS } from "../client.js";
import {
  DATABASE_USER,
  initialiseCluster,
  invalidateRecordedPid,
  isInitialised,
  locateCluster,
  readPidFile,
  startCluster,
  stopCluster,
  type Cluster,
} from "./cluster.js";

const STARTING_OR_STOPPING = "57P03";

/** How long to wait for the remaining processes of a killed server to end. */
const ORPHAN_WAIT_MS = 20_000;

export interface EmbeddedServer {
  url: string;
  /** Starts the server again, on the same port, if it has died. */
  revive: () => Promise<void>;
  /** Ends this process's use of the server, and stops the server if no other process uses it. */
  leave: () => Promise<void>;
}

export async function joinEmbedded(dataDir: string): Promise<EmbeddedServer> {
  const markerFolder = join(dataDir, "users");
  const markerFile = join(markerFolder, `${process.pid}-${randomBytes(4).toString("hex")}`);
  try {
    await mkdir(markerFolder, { recursive: true, mode: 0o700 });
    return await withFolderLock(dataDir, async () => {
      const cluster = await locateCluster(dataDir);
      const url = await ensureRunning(cluster, join(dataDir, "password"));
      await writeFile(markerFile, "");
      const leave = () =>
        withFolderLock(dataDir, async () => {
          await rm(markerFile, { force: true });
          if (!(await isStillInUse(markerFolder)) && isPostgresProcess(readPidFile(cluster)?.pid))
            await stopCluster(cluster);
        });
      async function revive(): Promise<void> {
        if (!isPostgresProcess(readPidFile(cluster)?.pid))
          await withFolderLock(dataDir, () =>
            ensureRunning(cluster, join(dataDir, "password"), Number(new URL(url).port)),
          );
      }
      return { url, revive, leave };
    });
  } catch (error) {
    if (error instanceof QuizmintError || !systemErrorCode(error)) throw error;
    const message = `Cannot use the data folder ${dataDir}: ${messageOf(error)}. Set QUIZMINT_DATA_DIR to a folder that you can write to.`;
    throw new QuizmintError("invalid-setting", message);
  }
}

async function withFolderLock<T>(dataDir: string, work: () => Promise<T>): Promise<T> {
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
    await initialiseCluster(cluster, readFileSync(passwordFile, "utf8"));
  }
  const password = readFileSync(passwordFile, "utf8").trim();
  const urlAt = (port: number) =>
    `postgresql://${DATABASE_USER}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
  for (let pidFile = readPidFile(cluster); pidFile && isPostgresProcess(pidFile.pid); pidFile = readPidFile(cluster)) {
    const failure = await tryConnecting(urlAt(pidFile.port));
    if (failure === undefined) return urlAt(pidFile.port);
    if (failure !== STARTING_OR_STOPPING) break;
    await sleep(100);
  }
  // If a server is still using the folder after all, PostgreSQL's own lock stops this second one from starting.
  const pidFile = readPidFile(cluster);
  if (pidFile && !isPostgresProcess(pidFile.pid)) await invalidateRecordedPid(cluster);
  for (const deadline = Date.now() + ORPHAN_WAIT_MS; ;) {
    try {
      return urlAt(await startCluster(cluster, port ?? (pidFile?.port || undefined)));
    } catch (error) {
      // The processes of a killed server end by themselves, but not at once.
      if (!/shared memory block/.test(messageOf(error)) || Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

/** Whether this is a running PostgreSQL process. On a system without /proc, any running process counts. */
function isPostgresProcess(pid: number | undefined): boolean {
  if (!isAlive(pid)) return false;
  try {
    return /^\d+ \(postgres\) [^Z]/.test(readFileSync(`/proc/${pid!}/stat`, "utf8"));
  } catch {
    return isAlive(pid);
  }
}

/** Returns the error code if the connection fails, and undefined if it succeeds. */
async function tryConnecting(url: string): Promise<string | undefined> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  try {
    await client.connect();
    return undefined;
  } catch (error) {
    return systemErrorCode(error) ?? "unknown";
  } finally {
    await client.end();
  }
}

function isAlive(pid: number | undefined): boolean {
  if (pid === undefined || !(pid > 0)) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemErrorCode(error) === "EPERM";
  }
}

/** Whether any running process has a marker file. Marker files of killed processes are removed on the way. */
async function isStillInUse(folder: string): Promise<boolean> {
  for (const markerFile of await readdir(folder)) {
    if (isAlive(parseInt(markerFile, 10))) return true;
    await rm(join(folder, markerFile), { force: true });
  }
  return false;
}
