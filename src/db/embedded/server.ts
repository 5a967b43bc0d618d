// The first process that needs the embedded server starts it, later processes share it, and the last one to leave stops
// it. Each process that uses the server keeps a marker file, named after its process id, in the folder `users`.
import { randomBytes } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { lock } from "proper-lockfile";
import { messageOf, systemErrorCode } from "../../errors.js";
import { planConnection } from "../connection.js";
import { isLowOnSpace } from "../disk.js";
import {
  DATABASE_USER,
  findAccount,
  initialiseCluster,
  invalidateRecordedPid,
  isInitialised,
  locateCluster,
  readPidFile,
  startCluster,
  stopCluster,
  type Cluster,
} from "./cluster.js";
import { explainByFolder, explainFailure } from "./explain.js";
import { isAlive, isPostgresProcess } from "./processes.js";

const STARTING_OR_STOPPING = "57P03";

/** How long to wait for the remaining processes of a killed server to end. */
const ORPHAN_WAIT_MS = 20_000;
/** How long a PostgreSQL that has written its pid file may take to open its port. */
const LISTEN_WAIT_MS = 3000;
const LOCK_WAIT_MS = 600_000;
const BUSY_WAIT_MS = 30_000;

/** Stands in for the user's PG* variables, which are meant for other servers. */
export const EMBEDDED_ENVIRONMENT = { PGOPTIONS: "-c search_path=public" };

export interface EmbeddedServer {
  url: string;
  /** Starts the server again, on the same port, if it has died. */
  revive: () => Promise<void>;
  /** Ends this process's use of the server, and stops the server if no other process uses it. */
  leave: () => Promise<void>;
  /** Replaces an error with a clearer one, if the data folder caused it. */
  explain: (error: unknown) => unknown;
}

export async function joinEmbedded(dataDir: string): Promise<EmbeddedServer> {
  const markerFolder = join(dataDir, "users");
  const markerFile = join(markerFolder, `${process.pid}-${randomBytes(4).toString("hex")}`);
  const account = findAccount();
  const fail = (error: unknown): never => {
    throw explainFailure(error, dataDir, account?.uid);
  };
  const withLock = <T>(work: () => Promise<T>) => withFolderLock(dataDir, work).catch(fail);
  await mkdir(markerFolder, { recursive: true, mode: 0o700 }).catch(fail);
  return withLock(async () => {
    const cluster = await locateCluster(dataDir, account);
    const url = await ensureRunning(cluster, join(dataDir, "password"));
    await writeFile(markerFile, "");
    const leave = () =>
      withLock(async () => {
        await rm(markerFile, { force: true });
        if (!(await isStillInUse(markerFolder)) && isPostgresProcess(readPidFile(cluster)?.pid))
          await stopCluster(cluster);
      }).catch((error: unknown) => {
        // A command whose work is done must not fail here. The next process that leaves will stop the server.
        if (!isLowOnSpace(dataDir)) throw error;
      });
    async function revive(): Promise<void> {
      if (!isPostgresProcess(readPidFile(cluster)?.pid))
        await withLock(() => ensureRunning(cluster, join(dataDir, "password"), Number(new URL(url).port)));
    }
    return { url, revive, leave, explain: (error) => explainByFolder(error, dataDir, account?.uid) ?? error };
  });
}

/** The library's own retries are not used, because they would also wait out a full disk or a refused permission. */
async function lockFolder(dataDir: string): Promise<() => Promise<void>> {
  for (const start = Date.now(); ;) {
    try {
      return await lock(dataDir, { lockfilePath: join(dataDir, "lock"), stale: 5000 });
    } catch (error) {
      // Windows answers EPERM for a moment while another process removes the lock.
      const code = systemErrorCode(error);
      const isBusy = code === "EPERM" && process.platform === "win32";
      if (Date.now() - start >= (code === "ELOCKED" ? LOCK_WAIT_MS : isBusy ? BUSY_WAIT_MS : 0)) throw error;
      await sleep(100);
    }
  }
}

async function withFolderLock<T>(dataDir: string, work: () => Promise<T>): Promise<T> {
  const unlock = await lockFolder(dataDir);
  try {
    return await work();
  } finally {
    await unlock();
  }
}

async function ensureRunning(cluster: Cluster, passwordFile: string, port?: number): Promise<string> {
  if (!isInitialised(cluster)) {
    // A first start on a full disk leaves an empty file.
    if (!statSync(passwordFile, { throwIfNoEntry: false })?.size)
      await writeFile(passwordFile, randomBytes(24).toString("hex"), { mode: 0o600, flush: true });
    await initialiseCluster(cluster, readFileSync(passwordFile, "utf8"));
  }
  const password = readFileSync(passwordFile, "utf8").trim();
  const urlAt = (port: number) =>
    `postgresql://${DATABASE_USER}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
  const listenDeadline = Date.now() + LISTEN_WAIT_MS;
  let failure: string | undefined;
  for (let pidFile = readPidFile(cluster); pidFile && isPostgresProcess(pidFile.pid); pidFile = readPidFile(cluster)) {
    failure = await tryConnecting(urlAt(pidFile.port));
    if (failure === undefined) return urlAt(pidFile.port);
    if (failure !== STARTING_OR_STOPPING && (failure !== "ECONNREFUSED" || Date.now() > listenDeadline)) break;
    await sleep(100);
  }
  // If nothing listens on the recorded port, the recorded id now belongs to some other PostgreSQL. If a server is still
  // using the folder after all, PostgreSQL's own lock stops this second one from starting.
  const pidFile = readPidFile(cluster);
  if (pidFile && (failure === "ECONNREFUSED" || !isPostgresProcess(pidFile.pid))) await invalidateRecordedPid(cluster);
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

/** Returns the error code if the connection fails, and undefined if it succeeds. */
async function tryConnecting(url: string): Promise<string | undefined> {
  const client = new pg.Client({ ...planConnection(url, EMBEDDED_ENVIRONMENT).config, ssl: false });
  try {
    await client.connect();
    return undefined;
  } catch (error) {
    return systemErrorCode(error) ?? "unknown";
  } finally {
    await client.end();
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
