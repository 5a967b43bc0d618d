// Recognises a full disk. PostgreSQL may report it, or may stop because it cannot write its log.
import { statfsSync } from "node:fs";
import { dirname } from "node:path";
import { QuizmintError } from "../errors.js";
import { ping, type Db } from "./client.js";
import { isDatabaseDiskFull, isUnavailable } from "./failures.js";

/** PostgreSQL adds to its log in files of this size, and stops if it cannot add one. */
const MIN_FREE_BYTES = 16 * 1024 * 1024;
/** How long a failed write counts as proof that the disk is still full. */
const RECHECK_MS = 5000;

/** Whether the disk that holds this folder, or would hold it, has too little room for PostgreSQL to work. */
export function isLowOnSpace(folder: string): boolean {
  try {
    const { bavail, bsize, blocks, files, ffree } = statfsSync(folder);
    // Some file systems report no size, or no number of files.
    return (blocks > 0 && bavail * bsize < MIN_FREE_BYTES) || (files > 0 && ffree === 0);
  } catch {
    return dirname(folder) !== folder && isLowOnSpace(dirname(folder));
  }
}

/** Whether a full disk caused this error. `dataDir` is the folder of the embedded database, if that is in use. */
export function isCausedByFullDisk(error: unknown, dataDir: string | undefined): boolean {
  return isDatabaseDiskFull(error) || (dataDir !== undefined && isUnavailable(error) && isLowOnSpace(dataDir));
}

export function diskFullError(dataDir?: string): QuizmintError {
  const contents = dataDir === undefined ? "the database" : `the data folder ${dataDir}`;
  return new QuizmintError(
    "unavailable",
    `The disk that holds ${contents} is full, or nearly full. Free some space on that disk, and try again.`,
    { reason: "disk-full" },
  );
}

/** SQL cannot ask for the free space, so this fills a temporary table of about 4 MB, which is dropped at once. */
async function canWrite(db: Db): Promise<boolean> {
  try {
    await db.$executeRaw`CREATE TEMPORARY TABLE disk_probe ON COMMIT DROP AS SELECT repeat('x', 1000) FROM generate_series(1, 4000)`;
    return true;
  } catch (error) {
    // A role that may not create temporary tables learns nothing here. Its next failed write will tell.
    return !isDatabaseDiskFull(error) && !isUnavailable(error);
  }
}

export interface DiskMonitor {
  /** Whether a full disk caused this error. If it did, `checkHealth` fails until there is room again. */
  noteFailure: (error: unknown) => boolean;
  /** Throws unless the database can be reached and has room to write. */
  checkHealth: () => Promise<void>;
}

export function createDiskMonitor(db: Db, dataDir: string | undefined): DiskMonitor {
  let failedAt: number | undefined;
  return {
    noteFailure(error) {
      if (!isCausedByFullDisk(error, dataDir)) return false;
      failedAt = Date.now();
      return true;
    },
    async checkHealth() {
      if (dataDir !== undefined && isLowOnSpace(dataDir)) throw diskFullError();
      await ping(db);
      if (failedAt !== undefined && Date.now() - failedAt >= RECHECK_MS) {
        // Set first, so that checks that arrive meanwhile do not write too.
        failedAt = Date.now();
        if (await canWrite(db)) failedAt = undefined;
      }
      if (failedAt !== undefined) throw diskFullError();
    },
  };
}
