import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { systemErrorCode } from "../../errors.js";

export function isAlive(pid: number | undefined): pid is number {
  if (pid === undefined || !(pid > 0)) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemErrorCode(error) === "EPERM";
  }
}

const run = (program: string, args: string[]) =>
  execFileSync(program, args, { encoding: "utf8", stdio: "pipe", timeout: 10_000, windowsHide: true });

/** Asks the system's own tool whether a process is a PostgreSQL that has not ended. Throws if the tool cannot tell. */
export function isListedAsPostgres(pid: number, platform = process.platform): boolean {
  if (platform === "win32")
    return /^"postgres\.exe"/im.test(run("tasklist", ["/FI", `PID eq ${pid}`, "/FO", "CSV", "/NH"]));
  // macOS prints the program's whole path, and other systems print only its name.
  const line = run("ps", ["-p", String(pid), "-o", "stat=", "-o", "comm="]).trim();
  return !line.startsWith("Z") && /[ /]postgres$/.test(line);
}

/** A server checks its database every second, which is too often to start a tool each time. */
let lastConfirmedPid: number | undefined;

/** Whether this is a running PostgreSQL process. If the system cannot tell, any running process counts. */
export function isPostgresProcess(pid: number | undefined): boolean {
  if (!isAlive(pid)) return false;
  try {
    if (existsSync("/proc/self/stat")) return /^\d+ \(postgres\) [^Z]/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
    if (pid !== lastConfirmedPid && !isListedAsPostgres(pid)) return false;
  } catch {
    if (!isAlive(pid)) return false;
  }
  lastConfirmedPid = pid;
  return true;
}
