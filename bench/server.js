import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const KEY = "the-key-of-the-benchmark";

/** Runs `work` against a server in a process of its own, on the embedded database in `dataDir`. */
export async function withServer(dataDir, work) {
  const env = {
    PORT: "0",
    QUIZMINT_DATA_DIR: dataDir,
    QUIZMINT_ADMIN_KEY: KEY,
    QUIZMINT_LOG_LEVEL: "error",
    QUIZMINT_RATE_LIMIT: "0",
  };
  const main = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
  const child = spawn(process.execPath, [main, "serve", "--json"], { env, stdio: ["ignore", "pipe", "inherit"] });
  const { url } = JSON.parse((await once(child.stdout, "data"))[0]);

  async function call(path, body) {
    const sent = body === undefined || body instanceof Uint8Array ? body : JSON.stringify(body);
    const response = await fetch(`${url}/v1${path}`, {
      method: sent ? "POST" : "GET",
      body: sent,
      headers: { Authorization: `Bearer ${KEY}` },
    });
    return response.json();
  }

  /** Gives what `request` gives, and the longest that another request had to wait meanwhile. */
  async function watch(request) {
    let [isDone, longestWait] = [false, 0];
    const result = request.finally(() => (isDone = true));
    while (!isDone) {
      const start = performance.now();
      await call("/banks");
      longestWait = Math.max(longestWait, performance.now() - start);
      await Promise.race([result, new Promise((resolve) => setTimeout(resolve, 50))]);
    }
    return { result: await result, longestWait };
  }

  /** The most memory that the process has held, threads included. Linux only. */
  const peakBytes = () => 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]);
  try {
    return await work({ call, watch, peakBytes });
  } finally {
    child.kill();
    await once(child, "close");
  }
}
