// What Windows and macOS need, as far as it can be simulated on any system.
import { spawnSync } from "node:child_process";
import { chmodSync, chownSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { findPackage, isAscii, prepareBinaries } from "../../src/db/embedded/binaries.js";
import { initialiseCluster } from "../../src/db/embedded/cluster.js";
import { describeExit } from "../../src/db/embedded/explain.js";
import { findBrowser } from "../../src/printing/browser.js";
import { query } from "../support/database.js";
import { commandLine, makeFolder } from "../support/process.js";

const onUnix = process.platform === "win32" ? test.skip : test;
const asRoot = process.getuid?.() === 0 ? test : test.skip;

function makeFile(path, content = "") {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode: 0o755 });
  return path;
}

test("a missing Visual C++ runtime is named, whether its status comes with a sign or without", () => {
  for (const status of [3221225781, -1073741515])
    expect(describeExit(status, null)).toMatch(/status 0xC0000135\. .*Visual C\+\+ Redistributable/);
  expect(describeExit(0xc0000005, null)).toBe("exited with status 0xC0000005.");
});

onUnix.each([
  ["exit 53", "initdb exited with status 53."],
  ["kill -9 $$", "initdb was ended by the signal SIGKILL."],
])("a program that ends silently with `%s` is reported", async (script, message) => {
  const home = makeFolder();
  makeFile(join(home, "initdb"), `#!/bin/sh\n${script}`);
  await expect(initialiseCluster({ home, binFolder: home }, "secret")).rejects.toThrow(message);
});

test("a system without a package is not told to install it again", () => {
  expect(() => findPackage("win32", "arm64")).toThrow("no embedded PostgreSQL for Windows on ARM");
  expect(() => findPackage("freebsd", "x64")).toThrow("no embedded PostgreSQL for freebsd-x64. Set DATABASE_URL");
});

test("on Windows, programs under a name such as Björn run from one copy with an ASCII path", async () => {
  const folder = makeFolder();
  const installed = join(folder, "Björn", "windows-x64");
  makeFile(join(installed, "package.json"), '{"version": "18.0.0"}');
  makeFile(join(installed, "native", "bin", "initdb.exe"));
  const { ProgramData } = process.env;
  process.env.ProgramData = folder;
  try {
    for (const dataDir of [folder, join(folder, "Björn")]) {
      const binFolder = await prepareBinaries(dataDir, false, installed, "win32");
      expect(isAscii(binFolder) && existsSync(join(binFolder, "initdb.exe"))).toBe(true);
      expect(await prepareBinaries(dataDir, false, installed, "win32")).toBe(binFolder);
    }
  } finally {
    process.env.ProgramData = ProgramData ?? "";
  }
});

test("a browser is found by the names that macOS and Windows give it", () => {
  const folder = makeFolder();
  const mac = makeFile(join(folder, "Chromium.app/Contents/MacOS/Chromium"));
  const windows = makeFile(join(folder, "msedge.exe"));
  mkdirSync(join(folder, "chrome"));
  expect(findBrowser({ browser: join(folder, "Chromium.app") }, {})).toBe(mac);
  expect(findBrowser({ browser: `"${windows}"` }, {})).toBe(windows);
  expect(findBrowser({ browser: "msedge" }, { PATH: folder })).toBe(windows);
  expect(findBrowser({ browser: "chrome" }, { PATH: folder })).toBeUndefined();
});

describe("a data folder", () => {
  const cwd = makeFolder({
    "hide-proc.mjs": `import fs from "node:fs";
      import { syncBuiltinESMExports } from "node:module";
      for (const [name, real] of [["existsSync", fs.existsSync], ["readFileSync", fs.readFileSync]])
        fs[name] = (path, ...rest) => real(String(path).startsWith("/proc/") ? "/no-proc" : path, ...rest);
      syncBuiltinESMExports();`,
  });
  const data = join(cwd, "data/postgres/data");
  const env = { QUIZMINT_DATA_DIR: join(cwd, "data"), PGOPTIONS: "-c search_path=other", PGSSLNEGOTIATION: "direct" };
  const { run, json } = commandLine({
    env: { ...env, NODE_OPTIONS: `--import ${pathToFileURL(join(cwd, "hide-proc.mjs"))}` },
  });
  const expectItOpens = async () => expect((await json("verify")).data).toMatchObject([{ bank: "kept" }]);
  beforeAll(() => run("banks", "create", "kept"));

  test("opens without /proc after a reboot, when the recorded id is another program's or another PostgreSQL's", async () => {
    const [{ pid }] = await query(
      process.env.TEST_SERVER_URL,
      "SELECT pid FROM pg_stat_activity WHERE backend_type = 'checkpointer'",
    );
    const [, port] = /"-p" "(\d+)"/.exec(readFileSync(join(data, "postmaster.opts"), "utf8"));
    for (const id of [process.pid, pid]) {
      writeFileSync(join(data, "postmaster.pid"), `${id}\n${data}\n1\n${port}\n`);
      chownSync(join(data, "postmaster.pid"), statSync(data).uid, statSync(data).gid);
      await expectItOpens();
      expect(existsSync(join(data, "postmaster.pid"))).toBe(false);
    }
  });

  onUnix("opens after a copy has made it readable by all", async () => {
    chmodSync(data, 0o755);
    await expectItOpens();
  });

  asRoot("that was copied with the wrong owner names the owner, and a command that repairs it", async () => {
    for (const path of [data, join(data, "global/pg_filenode.map")]) {
      chownSync(path, 0, 0);
      const { status, stderr } = await run("verify");
      expect(status).toBe(2);
      expect(stderr).toContain(`${path} belongs to the user root`);
      spawnSync(stderr.split("as root: ")[1], { shell: true });
    }
    await expectItOpens();
  });
});
