import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { example } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { commandLine, makeFolder } from "../support/process.js";

const cwd = makeFolder({ "bank.csv": example("science.csv"), "class.csv": "Seat 1\nSeat 2\n" });
const { run, json } = commandLine({
  cwd,
  env: { DATABASE_URL: useDatabase().url, QUIZMINT_BROWSER: "no-such-browser" },
});

test("a teacher's file goes in, papers come out, and marks come back", async () => {
  const issue = () => run("issue", "bank.csv", "--size", "20", "--candidates", "class.csv", "--out", "papers/");
  expect(await issue()).toMatchObject({ status: 0, stderr: expect.stringContaining("no PDF was made") });
  expect(readdirSync(join(cwd, "papers"))).toEqual(["keys.csv", "keys.html", "papers.html", "responses.csv"]);
  expect(await issue()).toMatchObject({ status: 1, stderr: expect.stringContaining("Name another folder") });

  const [code, , ...key] = readFileSync(join(cwd, "papers/keys.csv"), "utf8").split("\r\n")[1].split(",");
  const sheet = join(cwd, "papers/responses.csv");
  writeFileSync(sheet, readFileSync(sheet, "utf8").replace("Seat 1,", `Seat 1,${key.with(0, "-").join("")}`));
  expect((await run("mark", "papers/responses.csv")).stdout).toMatch(/Seat 1 +19 of 20 +95/);

  const { questions } = await json("response", code);
  await run("questions", "drop", "bank", questions[0].id);
  await run("response", "mark", code, questions[1].id, "0,5");
  expect((await run("gradebook", "bank")).stdout).toMatch(/18\.5 of 19[^]*1 of 2 papers answered/);
  expect((await json("statistics", "bank")).data).toHaveLength(19);
  expect(await json("print", code, "--out", "one.xml")).toEqual({ file: "one.xml" });
  expect(await json("export", "bank", "--out", "all.xlsx")).toEqual({ file: "all.xlsx" });
});
