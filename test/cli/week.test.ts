import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { example } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { commandLine, makeFolder } from "../support/process.js";

const cwd = makeFolder({
  "bank.csv": example("science.csv"),
  "class.csv": "Seat 1\nSeat 2\n",
  "typed.csv": "id,question,answer\ncity,Capital of Peru?,Lima\n",
});
const { run, json } = commandLine({
  cwd,
  env: { DATABASE_URL: useDatabase().url, QUIZMINT_BROWSER: "no-such-browser" },
});

test("a teacher's file goes in, papers come out, and marks come back", async () => {
  const issue = () => run("issue", "bank.csv", "--size", "20", "--candidates", "class.csv", "--out", "papers/");
  expect(await issue()).toMatchObject({ status: 0, stderr: expect.stringContaining("no PDF was made") });
  expect(readdirSync(join(cwd, "papers"))).toEqual(["keys.csv", "keys.html", "papers.html", "responses.csv"]);
  expect(await issue()).toMatchObject({ status: 1, stderr: expect.stringContaining("Name another folder") });

  expect(await run("mark", "papers/keys.csv")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("table of answer keys"),
  });
  const [code, , ...key] = readFileSync(join(cwd, "papers/keys.csv"), "utf8").split("\r\n")[1].split(",");
  const sheet = join(cwd, "papers/responses.csv");
  writeFileSync(
    sheet,
    readFileSync(sheet, "utf8").replace("Seat 1,", `Seat 1,${key.slice(0, 20).with(0, "-").join("")}`),
  );
  expect((await run("mark", "papers/responses.csv")).stdout).toMatch(/Seat 1 +19 of 20 +95/);

  const { questions } = await json("response", code);
  await run("questions", "drop", "bank", questions[0].id);
  await run("response", "mark", code, questions[1].id, "0,5");
  expect((await run("gradebook", "bank")).stdout).toMatch(/18\.5 of 19[^]*1 of 2 papers answered/);
  expect((await json("statistics", "bank")).data).toHaveLength(19);
  expect(await json("print", code, "--out", "one.xml")).toEqual({ file: "one.xml" });
  expect(await json("export", "bank", "--out", "all.xlsx")).toEqual({ file: "all.xlsx" });
});

test("a teacher reviews an answer, accepts it, and regrades only after seeing the change", async () => {
  const [{ code }] = (await json("issue", "typed.csv", "--size", "1")).data;
  await run("response", "record", code, '["Ciudad de Lima"]');
  expect((await run("review", "typed")).stdout).toMatch(/Key: Lima[^]*1 .*Ciudad de Lima/);
  expect((await run("accept", "typed", "city", "Ciudad de Lima")).stdout).toMatch(/0 of 1 +1 of 1 +\+1/);
  const revision = await run(
    "questions",
    "revise",
    "typed",
    "city",
    '{"text": "Capital of Chile?", "answers": [{"text": "Santiago"}]}',
  );
  expect(revision.stderr).toContain("not applied to 1 earlier paper");
  expect((await run("regrade", "typed", "city")).stdout).toMatch(/Capital of Peru[^]*This would change 1 score/);
  await run("regrade", "typed", "city", "--confirm", "--reason", "A test.");
  expect((await json("mark-history", code)).data.map(({ score }) => score)).toEqual([0, 1, 0]);
});
