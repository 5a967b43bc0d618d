import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { gunzipSync } from "node:zlib";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { query, useDatabase } from "../support/database.js";
import { startPlatform } from "../support/platform.js";
import { commandLine, startServer } from "../support/process.js";
import { visitorOf } from "../support/visitor.js";
import { apiOf } from "./support/api.js";
import { courseOf, platformUrls } from "./support/course.js";
import { differences } from "./support/differences.js";
import { listReleases, PROJECT_FOLDER, readBackupTables } from "./support/releases.js";

const MIGRATIONS = join(PROJECT_FOLDER, "prisma/migrations");
const BANK = "/banks/science";

/** Leaves a database as the release did, without the current build. Its next start has to migrate it. */
async function layOutReleasedDatabase(url, backup, migrations) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    await client.query(`CREATE TABLE _prisma_migrations (
      id VARCHAR(36) PRIMARY KEY, checksum VARCHAR(64) NOT NULL, finished_at TIMESTAMPTZ,
      migration_name VARCHAR(255) NOT NULL, logs TEXT, rolled_back_at TIMESTAMPTZ,
      started_at TIMESTAMPTZ NOT NULL DEFAULT now(), applied_steps_count INTEGER NOT NULL DEFAULT 0)`);
    // With the released checksums, the start fails if a released migration has been edited.
    for (const [name, checksum] of Object.entries(migrations)) {
      await client.query(readFileSync(join(MIGRATIONS, name, "migration.sql"), "utf8"));
      await client.query(
        "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ($1, $2, $3, now())",
        [randomUUID(), checksum, name],
      );
    }
    for (const { name, columns, rows } of readBackupTables(backup)) {
      await pipeline([rows], client.query(copyFrom(`COPY ${name} ("${columns.join('", "')}") FROM STDIN`)));
      const sequence = `pg_get_serial_sequence('${name}', 'id')`;
      if (columns.includes("id"))
        await client.query(
          `SELECT setval(${sequence}, max(id::text::bigint)) FROM ${name} WHERE ${sequence} IS NOT NULL`,
        );
    }
    // These keys last for 7 days, and the recording is older.
    await client.query("UPDATE idempotency_keys SET created_at = now() AT TIME ZONE 'UTC'");
  } finally {
    await client.end();
  }
}

const cases = listReleases().flatMap((release) =>
  ["restored from its backup", "upgraded in place"].map((way) => ({ ...release, way })),
);

describe.each(cases)("the data of release $name, $way", ({ files, way }) => {
  const isInPlace = way === "upgraded in place";
  const manifest = JSON.parse(readFileSync(files.manifest, "utf8"));
  const { url } = useDatabase("template0");
  const env = { DATABASE_URL: url };
  const { run, json } = commandLine({ env });
  let server, api;

  const issue = async (order) => (await api.post(`${BANK}/questionnaires`, order)).data;
  const ledger = async (filter) => (await api.get(`${BANK}/questionnaires?${new URLSearchParams(filter)}`)).data;
  const sharedBy = (a, b) => a.questionIds.filter((id) => b.questionIds.includes(id));

  beforeAll(async () => {
    if (isInPlace) await layOutReleasedDatabase(url, files.backup, manifest.migrations);
    else expect(await run("restore", files.backup)).toMatchObject({ status: 0 });
    server = await startServer(env);
    api = apiOf(server, manifest.keys.admin);
  });
  afterAll(() => server?.stop());

  test("every migration has been applied", async () => {
    const applied = await query(url, "SELECT migration_name AS name FROM _prisma_migrations");
    const folders = readdirSync(MIGRATIONS, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    expect(applied.map(({ name }) => name).sort()).toEqual(folders.map(({ name }) => name).sort());
  });

  // This comes before the tests that change the data.
  test("every answer has the values that the release gave", async () => {
    const users = json("users", "list");
    const found = [];
    for (const { request, ...released } of JSON.parse(gunzipSync(readFileSync(files.answers)).toString())) {
      const [method, path, body] = request;
      found.push(...differences(released, await api.send(method, path, body), `${method} ${path}: answer`));
    }
    found.push(...differences(manifest.users, (await users).data, "users"));
    expect(found).toEqual([]);
  });

  test("a user signs in with their password, and sees the pages of their own bank only", async () => {
    const visitor = visitorOf(server);
    await visitor.signIn("author", manifest.passwords.author);
    const pages = ["", "/questions", "/questions/+new", "/questions/+similar", "/exams/+new", "/exams/ruled", "/marks"];
    for (const page of pages) expect([page, (await visitor.get(BANK + page)).status]).toEqual([page, 200]);
    expect([403, 404]).toContain((await visitor.get("/banks/revised")).status);
  });

  test("each API key may do what it could", async () => {
    const statusOf = async (key, path) => (await apiOf(server, manifest.keys[key]).send("GET", path)).status;
    expect(await statusOf("author", "/banks/revised/questions")).toBe(200);
    expect([403, 404]).toContain(await statusOf("author", BANK));
    expect(await statusOf("platform", BANK)).toBe(200);
    expect(await statusOf("platform", "/keys")).toBe(403);
    expect(await statusOf("revoked", BANK)).toBe(401);
  });

  if (isInPlace)
    test("a request that is repeated after the upgrade gets its first answer", async () => {
      const { path, body, key, codes } = manifest.repeatable;
      const answer = await apiOf(server, manifest.keys.platform).send("POST", path, body, { "Idempotency-Key": key });
      expect(answer.headers.get("Idempotent-Replayed")).toBe("true");
      expect(answer.body.data.map(({ code }) => code)).toEqual(codes);
    });

  test("an issued set is not issued again", async () => {
    const earlier = await ledger({ exam: "small" });
    const [last] = await issue({ exam: "small" });
    expect(earlier.map(({ index }) => index)).not.toContain(last.index);
    const oneMore = await api.send("POST", `${BANK}/questionnaires`, { exam: "small" });
    expect(oneMore.body.code).toBe("exhausted");
    const again = await api.send("POST", `${BANK}/registrations`, { questionIds: earlier[0].questionIds });
    expect(again.body.code).toBe("already-issued");
  });

  test("the exam with a stored design issues all of its papers within its limit", async () => {
    // The design has 49 papers, which is far more than a search finds.
    await issue({ exam: "designed", count: 49 - (await ledger({ exam: "designed" })).length, timeLimit: 5 });
    const papers = await ledger({ exam: "designed" });
    const overlaps = papers.flatMap((paper, place) =>
      papers.slice(place + 1).map((other) => sharedBy(paper, other).length),
    );
    expect([papers.length, Math.max(...overlaps)]).toEqual([49, 1]);
  });

  test("a retake knows the candidate's earlier papers", async () => {
    const candidate = "Candidate 1";
    const [same] = await ledger({ exam: "same", candidate });
    expect((await issue({ exam: "same", candidates: [candidate] }))[0].code).toBe(same.code);
    const earlier = await ledger({ exam: "fresh", candidate });
    const [retake] = await issue({ exam: "fresh", candidates: [candidate] });
    expect(earlier.map((paper) => sharedBy(paper, retake))).toEqual([[], []]);
  });

  test("importing the same file changes nothing, and a stored question is known as a duplicate", async () => {
    const report = await api.post(`${BANK}/imports?filename=science.csv`, manifest.importedFile);
    expect(report).toMatchObject({ added: 0, updated: 0 });
    const { data: questions } = await api.get("/banks/revised/questions?retired=false");
    for (const { type, text, format, choices, images, answers, pairs, distractors, blanks } of questions) {
      const copy = { type, text, format, choices, images, answers, pairs, distractors, blanks };
      const { body } = await api.send("POST", "/banks/revised/questions", copy);
      expect([text, body.code]).toEqual([text, "duplicate-question"]);
    }
  });

  test("a new bank and a new key can be added beside the old ones", async () => {
    expect((await api.send("POST", "/banks", { slug: "new" })).status).toBe(201);
    expect((await api.send("POST", "/keys", { name: "New key", role: "author" })).status).toBe(201);
  });

  test("an LTI student gets their open attempt with its saved answers, and the grade reaches the platform", async () => {
    const { platformId, student, code, attempt, savedRight } = manifest.openAttempt;
    const lms = await startPlatform();
    try {
      await api.patch(`/platforms/${platformId}`, platformUrls(lms.url));
      const course = courseOf(server, lms);
      const page = await course.launch(student);
      expect(page).toMatchObject({ code, attempt });
      await course.answer(page, "submit", []);
      const result = await api.get(`/questionnaires/${code}/responses`);
      expect(result.questions.filter(({ score }) => score > 0)).toHaveLength(savedRight);
      expect(await course.waitForScore(student)).toMatchObject({ gradingProgress: "FullyGraded" });
    } finally {
      lms.stop();
    }
  });

  test("verify finds no fault in the old questionnaires or the new ones", async () => {
    expect(await run("verify")).toMatchObject({ status: 0, stdout: expect.stringContaining("science") });
  });
});
