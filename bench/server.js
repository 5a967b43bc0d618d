import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const KEY = "the-key-of-the-benchmark";

export const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

/** Runs `work` while a Node program serves. Its first output must be JSON with its url. */
export async function withProcess(args, env, work) {
  const child = spawn(process.execPath, args, { env, stdio: ["ignore", "pipe", "ignore"] });
  const closed = once(child, "close");
  try {
    const [output] = await Promise.race([once(child.stdout, "data"), closed]);
    return await work({ url: JSON.parse(output).url, pid: child.pid });
  } finally {
    child.kill();
    await closed;
  }
}

/** The most memory that a process has held, threads included. Linux only. */
export const peakBytesOf = (pid) =>
  1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);

/** Runs `work` against a server on the embedded database in `dataDir`. It logs, and counts requests, as in use. */
export function withServer(dataDir, work, nodeFlags = []) {
  const env = { PORT: "0", QUIZMINT_DATA_DIR: dataDir, QUIZMINT_ADMIN_KEY: KEY, QUIZMINT_RATE_LIMIT: "100000000" };
  return withProcess([...nodeFlags, MAIN, "serve", "--json"], env, ({ url, pid }) =>
    work({ url, ...clientOf(url), peakBytes: () => peakBytesOf(pid) }),
  );
}

/** A probe that takes the bank's lock. */
export async function issueFrom(call, bank) {
  const reply = await call(`/banks/${bank}/questionnaires`, { size: 10 });
  assert.equal(reply.data?.length, 1, reply.detail);
}

function clientOf(url) {
  async function call(path, body) {
    const sent = body === undefined || body instanceof Uint8Array ? body : JSON.stringify(body);
    const response = await fetch(`${url}/v1${path}`, {
      method: sent ? "POST" : "GET",
      body: sent,
      headers: { Authorization: `Bearer ${KEY}` },
    });
    return response.json();
  }

  /** Gives what `request` gives, and the longest that `probe` had to wait meanwhile. */
  async function watch(request, probe = () => call("/banks")) {
    let [isDone, longestWait] = [false, 0];
    const result = request.finally(() => (isDone = true));
    while (!isDone) {
      const start = performance.now();
      await probe();
      longestWait = Math.max(longestWait, performance.now() - start);
      await Promise.race([result, new Promise((resolve) => setTimeout(resolve, 50))]);
    }
    return { result: await result, longestWait };
  }

  return { call, watch };
}
