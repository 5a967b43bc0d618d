// The server that is measured. PostgreSQL belongs to the benchmark's process, so a server that dies can be started again.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { MAIN } from "../server.js";

export const HEAP_MEGABYTES = 512;
export const KEY = "the-key-of-the-operations-benchmark";

const MONITOR = new URL("monitor.js", import.meta.url).href;

export function createService(databaseUrl) {
  let child, closed;
  const service = {
    url: undefined,
    /** Why the server died, or undefined while it runs. */
    death: undefined,
    async start() {
      const env = {
        ...process.env,
        ...{ DATABASE_URL: databaseUrl, HOST: "127.0.0.1", PORT: "0" },
        ...{ QUIZMINT_ADMIN_KEY: KEY, QUIZMINT_RATE_LIMIT: "100000000" },
      };
      const args = [`--max-old-space-size=${HEAP_MEGABYTES}`, `--import=${MONITOR}`, MAIN, "serve", "--json"];
      child = spawn(process.execPath, args, { env, stdio: ["ignore", "pipe", "pipe", "ipc"] });
      let log = "";
      child.stderr.on("data", (chunk) => (log = (log + chunk).slice(-20_000)));
      service.death = undefined;
      closed = once(child, "exit").then(([code, signal]) => {
        service.death = /heap out of memory/.test(log) ? "out of memory" : `it ended with ${signal ?? code}`;
      });
      const output = await Promise.race([once(child.stdout, "data"), closed]);
      if (!output) throw new Error(`The server did not start: ${log}`);
      service.url = JSON.parse(output[0]).url;
    },
    /** Gives the monitor's figures since the previous call, or undefined if the server has died. */
    async takeFigures() {
      const reply = new Promise((resolve) => child.once("message", resolve));
      child.send("figures", () => undefined);
      return Promise.race([reply, closed]);
    },
    async stop() {
      child?.kill();
      await closed;
    },
  };
  return service;
}
