// Turns a failure of the embedded server into a message that names the cause and the remedy.
import { execFileSync } from "node:child_process";
import { constants, readdirSync, statSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { messageOf, QuizmintError, systemErrorCode } from "../../errors.js";
import { diskFullError, isLowOnSpace } from "../disk.js";
import { isOutOfSpace } from "../failures.js";

/** Windows ends a program with these if a DLL is missing, is too old, or is for another processor. */
const DLL_STATUSES = [0xc0000135, 0xc0000139, 0xc000007b];

/** Says how a program ended, as the end of a sentence that starts with its name. */
export function describeExit(status: number | null, signal: string | null): string {
  if (status === null) return `was ended by the signal ${signal ?? "that the system sent"}.`;
  const unsigned = status >>> 0;
  // Windows documents its own statuses in hexadecimal.
  const shown = unsigned > 0xffff ? `0x${unsigned.toString(16).toUpperCase()}` : String(status);
  const remedy = DLL_STATUSES.includes(unsigned)
    ? " PostgreSQL needs the Microsoft Visual C++ Redistributable (x64). Install it from https://aka.ms/vs/17/release/vc_redist.x64.exe, and start Quizmint again."
    : "";
  return `exited with status ${shown}.${remedy}`;
}

function nameOfUser(uid: number): string {
  try {
    return execFileSync("id", ["-un", String(uid)], { encoding: "utf8", stdio: "pipe" }).trim();
  } catch {
    return String(uid);
  }
}

interface ForeignFile {
  path: string;
  owner: number;
}

/** Finds the first file or folder, at or under `path`, that `isForeign` picks. */
function findFile(path: string, isForeign: (stats: Stats) => boolean): ForeignFile | undefined {
  try {
    const stats = statSync(path);
    if (isForeign(stats)) return { path, owner: stats.uid };
    // A file manager may leave hidden files, such as .DS_Store, which PostgreSQL never opens.
    for (const name of stats.isDirectory() ? readdirSync(path) : []) {
      const found = name.startsWith(".") ? undefined : findFile(join(path, name), isForeign);
      if (found) return found;
    }
  } catch {
    // What cannot be read has no owner to name.
  }
  return undefined;
}

function wrongOwnerError({ path, owner }: ForeignFile, folder: string, uid: number): QuizmintError {
  const user = nameOfUser(uid);
  return new QuizmintError(
    "invalid-setting",
    `${path} belongs to the user ${nameOfUser(owner)}, but the embedded PostgreSQL runs as the user ${user}. ` +
      `If this is your data folder, change its owner as root: chown -R ${user} '${folder.replaceAll("'", "'\\''")}'`,
  );
}

/** Whether a folder has files but is no data folder. Nobody should be told to change the owner of /var/lib. */
function holdsOtherFiles(dataDir: string): boolean {
  try {
    const names = readdirSync(dataDir);
    return names.length > 0 && !(names.includes("postgres") && names.includes("password"));
  } catch {
    return false;
  }
}

/** `accountUid` is the user that runs PostgreSQL for root. Only PostgreSQL's own folder must belong to that user. */
function explainOwner(dataDir: string, accountUid: number | undefined): QuizmintError | undefined {
  const uid = accountUid ?? process.getuid?.();
  if (uid === undefined || (accountUid === undefined && holdsOtherFiles(dataDir))) return undefined;
  const folder = accountUid === undefined ? dataDir : join(dataDir, "postgres");
  const found = findFile(folder, (stats) => stats.uid !== uid);
  return found && wrongOwnerError(found, folder, uid);
}

/**
 * Refuses stored data that PostgreSQL could not write. PostgreSQL would start without noticing, and would then fail in
 * the middle of a request, or restart without end.
 */
export function checkOwner(home: string, accountUid: number | undefined): void {
  const uid = accountUid ?? process.getuid?.();
  if (uid === undefined) return;
  const groups = accountUid === undefined ? (process.getgroups?.() ?? []) : [];
  const isClosed = ({ uid: owner, gid, mode }: Stats) =>
    owner !== uid && !(mode & (groups.includes(gid) ? constants.S_IWGRP : constants.S_IWOTH));
  for (const name of ["global", "base", "pg_wal", "pg_xact", "pg_multixact", "pg_subtrans"]) {
    const found = findFile(join(home, "data", name), isClosed);
    if (found) throw explainOwner(dirname(home), accountUid) ?? wrongOwnerError(found, home, uid);
  }
}

/** Names a full disk or a wrong owner, if one of them caused the error. */
export function explainByFolder(
  error: unknown,
  dataDir: string,
  accountUid: number | undefined,
): QuizmintError | undefined {
  const message = messageOf(error);
  const isDown = error instanceof QuizmintError && error.code === "unavailable";
  // On a full disk, PostgreSQL cannot even write the reason to its log.
  if (isOutOfSpace(error) || (isDown && (isLowOnSpace(dataDir) || /No space left|quota exceeded/i.test(message))))
    return diskFullError(dataDir);
  return /permission denied|not permitted|ownership/i.test(message) ? explainOwner(dataDir, accountUid) : undefined;
}

/** Explains a failure to start or to stop the server. */
export function explainFailure(error: unknown, dataDir: string, accountUid: number | undefined): unknown {
  const explained = explainByFolder(error, dataDir, accountUid);
  if (explained || error instanceof QuizmintError || !systemErrorCode(error)) return explained ?? error;
  return new QuizmintError(
    "invalid-setting",
    `Cannot use the data folder ${dataDir}: ${messageOf(error)}. Set QUIZMINT_DATA_DIR to a folder that you can write to.`,
  );
}
