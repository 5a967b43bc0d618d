// Runs the built command, as a user does.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** A new folder that holds these files. */
export function makeFolder(files = {}) {
  const folder = mkdtempSync(join(process.env.TEST_FOLDER, "files-"));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export function launch(args, { env, cwd = undefined }) {
  // Never the user's own data folder, even where a test names no database.
  const { PATH, COMSPEC } = process.env;
  const isolated = { PATH, COMSPEC, QUIZMINT_DATA_DIR: join(process.env.TEST_FOLDER, "unused"), ...env };
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env: isolated });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  return { child, output, ended: once(child, "close").then(([status]) => ({ status, ...output })) };
}

export function commandLine(options) {
  const run = (...args) => launch(args, options).ended;
  return { run, json: async (...args) => JSON.parse((await run(...args, "--json")).stdout) };
}

export async function startServer(env) {
  const { child, output, ended } = launch(["serve"], { env: { PORT: "0", ...env } });
  const failed = ended.then(({ stderr }) => Promise.reject(new Error(`The server did not start: ${stderr}`)));
  while (!output.stdout.includes("Next:")) await Promise.race([once(child.stdout, "data"), failed]);
  failed.catch(() => undefined);
  const stop = (signal = "SIGTERM") => (child.kill(signal), ended);
  return { url: /listening on (\S+)/.exec(output.stdout)[1], output, stop };
}
