import { numberedCsv, setOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { commandLine, makeFolder } from "../support/process.js";

const file = numberedCsv(6);
const cwd = makeFolder({ "unit.csv": file, "unit (1).csv": file, "longer.csv": numberedCsv(7) });
const { run, json } = commandLine({ cwd, env: { DATABASE_URL: useDatabase().url } });
const issue = async (name, count, ...flags) =>
  (await json("issue", name, "-s", "3", "-n", String(count), ...flags)).data;

test("the same questions never repeat a set under another file name, unless --bank asks for a separate bank", async () => {
  const separate = await run("issue", "unit.csv", "-s", "3", "-n", "20", "--bank", "apart");
  expect(separate.status).toBe(0);

  const papers = (await Promise.all([issue("unit.csv", 8), issue("unit (1).csv", 8)])).flat();
  papers.push(...(await issue("unit.csv", 2)), ...(await issue("longer.csv", 17)));
  expect(new Set(papers.map(({ bank }) => bank))).toEqual(new Set(["unit", "unit-1", "longer"]));
  expect(new Set(papers.map(setOf)).size).toBe(35);

  const refused = await run("issue", "unit (1).csv", "-s", "3");
  expect(refused.stderr).toContain("Nothing is left");
  expect(refused.stderr).toContain("quizmint take-over unit-1 --from apart");
  expect(refused.stderr).not.toContain("--from unit");
}, 60_000);
