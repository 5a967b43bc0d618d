import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { example, setOf } from "../support/banks.js";
import { clientOf } from "../support/http.js";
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
