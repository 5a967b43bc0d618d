// One PostgreSQL, perhaps PgBouncer, a wire that can be cut, and three services, each of which can be killed.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { MAIN } from "../../bench/server.js";
import { locateCluster, readPidFile } from "../../dist/db/embedded/cluster.js";
import { openDatabase } from "../../dist/db/open.js";

export const KEY = "the-key-of-the-fault-test";

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

async function startPgBouncer(folder, { port, username, password }, account) {
  const program = [...process.env.PATH.split(delimiter), "/usr/sbin"]
    .map((path) => join(path, "pgbouncer"))
    .find(existsSync);
  if (!program) throw new Error("This needs PgBouncer. On Debian: apt install pgbouncer.");
  const probe = createServer();
  const own = await listening(probe);
  await once(probe.close(), "close");
  writeFileSync(join(folder, "users.txt"), `"${username}" "${password}"\n`);
  const settings = {
    listen_addr: "127.0.0.1",
    listen_port: own,
    unix_socket_dir: "",
    auth_type: "plain",
    auth_file: "users.txt",
    pool_mode: "transaction",
    default_pool_size: 8,
    server_login_retry: 1,
    query_wait_timeout: 5,
  };
  const lines = Object.entries(settings).map((pair) => pair.join(" = "));
  writeFileSync(
    join(folder, "pgbouncer.ini"),
    ["[databases]", `* = host=127.0.0.1 port=${port}`, "[pgbouncer]", ...lines, ""].join("\n"),
  );
  const child = spawn(program, ["pgbouncer.ini"], { cwd: folder, stdio: "ignore", ...account });
  await sleep(300);
  return { port: own, stop: () => child.kill("SIGKILL") };
}

async function startWire(target) {
  const sockets = new Set();
  let commitsToCut = 0;
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port: target, host: "127.0.0.1", noDelay: true });
    sockets.add(near);
    near.on("error", () => {}).on("close", () => (sockets.delete(near), far.end()));
    far.on("error", () => {}).on("close", () => near.destroy());
    near.pipe(far).pipe(near);
    // The worst moment: the database commits, and the service never hears of it.
    near.on("data", (bytes) => commitsToCut > 0 && bytes.includes("COMMIT\0") && (commitsToCut--, near.destroy()));
  });
  const cut = () => sockets.forEach((socket) => socket.resetAndDestroy());
  return {
    port: await listening(server),
    cut,
    cutCommits: () => (commitsToCut = 10),
    stop: () => (server.close(), cut()),
  };
}

export async function startRig({ pooled }) {
  const folder = mkdtempSync(join(tmpdir(), "quizmint-faults-"));
  chmodSync(folder, 0o755);
  const dataDir = join(folder, "data");
  const database = await openDatabase({ dataDir });
  const cluster = await locateCluster(dataDir);
  const direct = new URL(database.url);
  const pooler = pooled ? await startPgBouncer(folder, direct, cluster.account) : undefined;
  const wire = await startWire(pooler?.port ?? Number(direct.port));

  const services = [];
  const errors = [];
  async function startService(place) {
    const env = {
      PORT: "0",
      DATABASE_URL: Object.assign(new URL(direct), { port: wire.port }).href,
      QUIZMINT_ADMIN_KEY: KEY,
      QUIZMINT_LOG_LEVEL: "error",
    };
    const child = spawn(process.execPath, [MAIN, "serve", "--json"], { env });
    child.stderr.on("data", (text) => errors.push(String(text)));
    const [output] = await Promise.race([once(child.stdout, "data"), once(child, "close")]);
    services[place] = { child, url: JSON.parse(output).url };
  }
  await Promise.all([0, 1, 2].map(startService));

  let turn = 0;
  const faults = {
    async "kill a service"() {
      const place = turn++ % 3;
      services[place].child.kill("SIGKILL");
      await startService(place);
    },
    async "kill PostgreSQL"() {
      const { pid } = readPidFile(cluster);
      const children = execFileSync("pgrep", ["-P", String(pid)], { encoding: "utf8" })
        .trim()
        .split("\n");
      for (const one of [pid, ...children])
        await Promise.resolve()
          .then(() => process.kill(Number(one), "SIGKILL"))
          .catch(() => {});
      await sleep(700);
      await database.revive();
    },
    "cut every connection": wire.cut,
    "cut connections at their commits": wire.cutCommits,
  };

  async function stop() {
    for (const { child } of services) child.kill("SIGKILL");
    wire.stop();
    pooler?.stop();
    await database.close();
    rmSync(folder, { recursive: true });
  }
  return { db: database.db, services, errors, faults, stop };
}
