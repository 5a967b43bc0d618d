import { writeFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { example, numberedCsv, PIXEL, setOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { commandLine, launch, makeFolder } from "../support/process.js";

const env = { DATABASE_URL: useDatabase().url };
const cwd = makeFolder({
  "science.csv": example("science.csv"),
  "midterm.json": example("midterm.json"),
  "class.csv": "First name;Last name;Email\nSeat;One;\nSeat;Two;\n",
  "faulty.csv": "question,a,b,answer\nOne?,p,q,C\nTwo?,p,q,A\nThree?,p,q,D",
  "gbk.txt": iconv.encode("学生甲\n学生乙", "gbk"),
  "accents.csv": "id,question,a,b,answer\né,Café?,p,q,A\nü,Grün?,p,q,B",
  "dot.png": PIXEL,
});
const { run, json } = commandLine({ cwd, env });

test("an author imports, saves an exam and issues to a class; an admin checks, voids and exports", async () => {
  expect(await run("import", "science.csv")).toMatchObject({
    status: 0,
    stdout: "Read 60 questions (csv) for the bank science: 60 added.\n",
  });
  const created = await run("exams", "create", "science", "midterm", "--blueprint", "midterm.json");
  expect(created.stdout).toContain("16,643,128,320 unused sets");
  expect(created.stderr).toContain("do not show the titles of its sections");
  const { data } = await json("issue", "science", "--exam", "midterm", "--candidates", "class.csv");
  expect(data).toMatchObject([
    { candidate: "Seat One" },
    { candidate: "Seat Two", issuedBy: expect.stringContaining("command line") },
  ]);
  expect(await json("capacity", "science", "--exam", "midterm")).toEqual({
    total: "16643128320",
    issued: "2",
    remaining: "16643128318",
  });

  const [{ code, index, questionIds }] = data;
  for (const way of [
    ["science", ...questionIds.toSorted()],
    ["science.csv", questionIds.join()],
    ["science", "--index", index],
    [code.toLowerCase()],
  ]) {
    expect(await json("check", ...way)).toMatchObject({ issued: true, questionnaire: data[0] });
  }
  expect((await run("check", "science", "bio-01")).stdout).toMatch(/^Not issued/);
  expect((await run("show", code, "--answers")).stdout.match(/Answer: [A-D]/g)).toHaveLength(15);
  expect((await run("void", code, "--reason", "misprint")).stdout).toContain("misprint");
  expect(await json("ledger", "science", "--voided")).toMatchObject({ data: [{ code }] });
  expect((await run("ledger", "science", "--csv")).stdout.trim().split("\r\n")).toHaveLength(3);
});

test("issuing from a file remembers what it issued, and leaves out rows that were deleted", async () => {
  writeFileSync(join(cwd, "small.csv"), numberedCsv(6));
  const first = await json("issue", "small.csv", "--size", "2", "--count", "4");
  writeFileSync(join(cwd, "small.csv"), numberedCsv(5));
  const left = 10 - first.data.filter(({ questionIds }) => !questionIds.includes("q5")).length;
  expect(await run("issue", "small.csv", "--size", "2", "--count", "11")).toMatchObject({
    status: 3,
    stdout: "",
    stderr: expect.stringContaining(`Only ${left} of`),
  });
  const second = await json("issue", "small.csv", "--size", "2", "--count", `${left}`);
  expect(new Set([...first.data, ...second.data].map(setOf)).size).toBe(4 + left);
  expect(second.data.map(setOf).join()).not.toContain("q5");
});

test("a failed import and a dry run leave no bank behind", async () => {
  const { status, stderr } = await run("import", "faulty.csv");
  expect(status).toBe(1);
  expect(stderr).toMatch(/faulty\.csv, row 2: .*may be misread.*--skip-invalid.*\nerror: faulty\.csv, row 4: /);
  expect(await json("import", "faulty.csv", "--skip-invalid", "--dry-run")).toMatchObject({ added: 1, skipped: 2 });
  expect((await json("banks")).data.map(({ slug }) => slug)).not.toContain("faulty");
});

test("banks, questions, images and keys can be managed, and a question's text cannot steer the terminal", async () => {
  await run("banks", "create", "own", "--title", "Our own");
  await run("questions", "add", "own", JSON.stringify({ id: "x", type: "essay", text: "Red\x1b[31m" }));
  await run("questions", "revise", "own", "x", '{"topic": "Colours"}');
  await run("questions", "retire", "own", "x");
  expect((await run("questions", "own")).stdout).toMatch(/x +essay +Colours +- +\(retired\) Red\ufffd\[31m/);
  expect(await json("images", "own", "dot.png")).toMatchObject({ data: [{ name: "dot.png", mediaType: "image/png" }] });
  expect(await json("register", "own", "x")).toMatchObject({ index: "1", registered: true });
  const { id } = await json("keys", "create", "lms", "--role", "platform", "--bank", "own");
  await run("keys", "revoke", `${id}`);
  expect(await json("keys")).toMatchObject({ data: [{ id, banks: ["own"], revokedAt: expect.any(String) }] });
  await run("banks", "archive", "own");
  expect(await json("banks", "--archived")).toMatchObject({ data: [{ slug: "own", title: "Our own" }] });
});

test.each([
  [["--help"], {}, 0, "Exit codes:"],
  [["isue"], {}, 2, "Did you mean issue?"],
  [["issue", "science.csv"], {}, 2, "give either --size or --exam"],
  [["issue", "science.csv", "--size", "ten"], {}, 2, "must be a whole number"],
  [["issue", "missing.csv", "--size", "1"], {}, 1, "Cannot read missing.csv: there is no such file."],
  [["capacity", "missing", "--size", "1"], {}, 1, 'There is no bank "missing".'],
  [["serve"], { PORT: "http" }, 2, "PORT must be a whole number"],
  [["banks"], { DATABASE_URL: "mysql://root:secret@127.0.0.1/db" }, 2, "DATABASE_URL must look like"],
  [
    ["banks"],
    { DATABASE_URL: env.DATABASE_URL.replace(/\/\/[^@]*@/, "//nobody:secret@") },
    4,
    "Cannot connect to the database",
  ],
])("quizmint %j exits as it should", async (args, settings, expected, message) => {
  const { status, stdout, stderr } = await launch(args, { cwd, env: { ...env, ...settings } }).ended;
  expect([status, stdout + stderr]).toEqual([expected, expect.stringContaining(message)]);
  expect(stderr).not.toContain("secret");
});

test("an exam's rules are set, planned, changed and reported on", async () => {
  await run("import", "science.csv", "--bank", "ruled");
  const rules = [
    "--max-overlap",
    "4",
    "--equal-difficulty",
    "--always-together",
    "bio-02,bio-01",
    "--total-points",
    "10",
  ];
  expect(await json("exams", "create", "ruled", "e", "--pick", "10", ...rules)).toMatchObject({
    maxOverlap: 4,
    totalPoints: { min: 10, max: 10 },
  });
  expect((await run("exams", "plan", "ruled", "e", "--candidates", "2")).stdout).toMatch(
    /at most .*\n.*--max-overlap 0 was reached/,
  );
  expect(await json("exams", "change", "ruled", "e", "--drop", "totalPoints", "--balance")).not.toHaveProperty(
    "totalPoints",
  );
  const [{ code, questionIds }] = (await json("issue", "ruled", "--exam", "e", "--count", "30")).data;
  expect((await run("exams", "report", "ruled", "e")).stdout).toMatch(/^30 questionnaires[^]*at most 4/);
  expect((await run("check", "ruled", ...questionIds.slice(0, 5), "--closest")).stdout).toMatch(
    new RegExp(`in 1 questionnaire.\\n.*\\n${code} +5 of 5`),
  );
});

test("a class list in doubt is refused, and its encoding does not garble the file of questions", async () => {
  const issue = ["issue", "accents.csv", "--size", "1", "--candidates", "gbk.txt"];
  expect(await run(...issue)).toMatchObject({ status: 1, stderr: expect.stringContaining("--candidates-encoding") });
  const { data } = await json(...issue, "--encoding", "gbk");
  expect(data.map(({ candidate }) => candidate)).toEqual(["学生甲", "学生乙"]);
  expect(data.flatMap(({ questionIds }) => questionIds).sort()).toEqual(["é", "ü"]);
  expect((await run("class-list", "gbk.txt", "--encoding", "gbk")).stdout).toBe("NAME\n学生甲\n学生乙\n");
});
