// Generates the Prisma client and compiles src/ to dist/, each only when its inputs changed.
import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { runIfChanged } from "./stamp.js";

function run(script, args, env = {}) {
  const { status } = spawnSync(process.execPath, [script, ...args], {
    env: { ...process.env, ...env },
    stdio: ["ignore", process.stderr, process.stderr],
  });
  if (status !== 0) process.exit(status ?? 1);
}

runIfChanged("src/db/generated/.stamp", ["prisma/schema.prisma", "package.json"], () => {
  // Generating never runs the schema engine, but downloads it unless this names a file that exists.
  const offline = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };
  run("node_modules/prisma/build/index.js", ["generate", "--no-hints"], offline);
});

const sources = readdirSync("src", { recursive: true })
  .map((name) => join("src", name))
  .filter((file) => statSync(file).isFile())
  .sort();

runIfChanged("dist/.stamp", [...sources, "tsconfig.json", "scripts/client.js"], () => {
  console.error("Building…");
  rmSync("dist", { recursive: true, force: true });
  run("node_modules/typescript/bin/tsc", []);
  run("scripts/client.js", []);
  chmodSync("dist/cli/main.js", 0o755);
});
