import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";

export const RELEASES_FOLDER = fileURLToPath(new URL("..", import.meta.url));
export const PROJECT_FOLDER = join(RELEASES_FOLDER, "../..");

/** The files that record.js writes for a release. */
export function filesOf(folder) {
  return {
    backup: join(folder, "data.backup"),
    answers: join(folder, "answers.json.gz"),
    manifest: join(folder, "manifest.json"),
    interface: join(folder, "interface.txt"),
  };
}

export function listReleases() {
  return readdirSync(RELEASES_FOLDER, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== "support")
    .map(({ name }) => ({ name, files: filesOf(join(RELEASES_FOLDER, name)) }));
}

/** Gives each table of a backup, with its rows in the text format of COPY. */
export function readBackupTables(file) {
  const content = gunzipSync(readFileSync(file)).toString();
  const headerEnd = content.indexOf("\n");
  const parts = content.slice(headerEnd + 1).split("\0");
  return JSON.parse(content.slice(0, headerEnd)).tables.map((table, place) => ({ ...table, rows: parts[place] }));
}
