import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { example, setOf } from "../support/banks.js";
import { ADMIN_KEY, clientOf } from "../support/http.js";
import { commandLine, makeFolder, startServer } from "../support/process.js";
import { upTo } from "../support/random.js";

function newInstallation() {
  const cwd = makeFolder({ "bank.csv": example("science.csv") });
  const env = { QUIZMINT_DATA_DIR: join(cwd, "my data") };
  return { env, pidFile: join(cwd, "my data/postgres/data/postmaster.pid"), ...commandLine({ cwd, env }) };
}

test("commands that start together on a new folder share one server, and the last one stops it", async () => {
  const { json, pidFile } = newInstallation();
  const answers = await Promise.all(upTo(3).map(() => json("issue", "bank.csv", "--size", "1", "--count", "20")));
  expect(new Set(answers.flatMap(({ data }) => data.map(setOf))).size).toBe(60);
  expect(existsSync(pidFile)).toBe(false);
  expect(await json("issue", "bank.csv", "--size", "1")).toMatchObject({ code: "exhausted" });
});

test("a server shares its data with commands, shows its first key once, and remembers after SIGTERM and SIGKILL", async () => {
  const { env, json, pidFile } = newInstallation();
  const first = await startServer(env);
  const [key] = /qm_\S+/.exec(first.output.stdout);
  const [paper] = (await json("issue", "bank.csv", "--size", "10")).data;
  const checkOn = async (server) =>
    (await clientOf(server, key).post("/banks/bank/checks", { questionIds: paper.questionIds.toReversed() })).body;
  expect(await checkOn(first)).toMatchObject({ issued: true, questionnaire: paper });

  const { status, stderr } = await first.stop();
  expect(status).toBe(0);
  expect(stderr).not.toContain(key);
  expect(existsSync(pidFile)).toBe(false);

  const second = await startServer(env);
  expect(second.output.stdout).not.toContain("qm_");
  const postmaster = readFileSync(pidFile, "utf8").split("\n")[0];
  await second.stop("SIGKILL");

  const third = await startServer(env);
  expect(readFileSync(pidFile, "utf8").split("\n")[0]).toBe(postmaster);
  expect(await checkOn(third)).toMatchObject({ issued: true, questionnaire: paper });
  await third.stop();
  expect(existsSync(pidFile)).toBe(false);
});

test("a database that is killed comes back, under a running server and after it", async () => {
  const { env, json, pidFile } = newInstallation();
  const killDatabase = () => process.kill(Number(readFileSync(pidFile, "utf8").split("\n")[0]), "SIGKILL");
  const server = await startServer({ ...env, QUIZMINT_ADMIN_KEY: ADMIN_KEY });
  const api = clientOf(server);
  await api.createBank("bank", example("science.csv"));
  const first = await api.post("/banks/bank/questionnaires", { size: 5 });
  const before = readFileSync(pidFile, "utf8");
  killDatabase();

  const isRestarted = () =>
    existsSync(pidFile) &&
    /ready/.test(readFileSync(pidFile, "utf8")) &&
    readFileSync(pidFile, "utf8").split("\n")[2] !== before.split("\n")[2];
  for (let answer; !isRestarted() || answer?.status !== 200; await sleep(100)) {
    answer = await api.get("/banks/bank");
    expect(`${answer.status} ${answer.headers.get("Retry-After")}`).toMatch(/^(200 null|503 2)$/);
  }

  await server.stop("SIGKILL");
  killDatabase();
  // After a reboot, another process may have the recorded id.
  writeFileSync(pidFile, readFileSync(pidFile, "utf8").replace(/^\d+/, String(process.pid)));
  expect(await json("ledger", "bank")).toEqual(first.body);
});
