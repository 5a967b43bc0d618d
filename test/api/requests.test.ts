import { deleteOldIdempotencyKeys } from "../../src/db/idempotency.js";
import { numberedCsv } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { clientOf, useServer } from "../support/http.js";

const { db, name } = useDatabase();
const server = useServer(db);
const api = clientOf(server);
const ISSUE = "/banks/b/questionnaires";

beforeAll(() => api.createBank("b", numberedCsv(30)));

test.each([
  ["POST", "/banks", { slug: "No Spaces" }, 400, "invalid-request", "slug must be 1 to 64"],
  ["POST", "/banks", { slug: "b" }, 409, "already-exists", 'already a bank "b"'],
  ["POST", "/banks", { slug: "c", title: "\0" }, 400, "invalid-request", "title holds a NUL"],
  ["POST", ISSUE, "{size: 3", 400, "invalid-request", "not valid JSON"],
  ["POST", ISSUE, [], 400, "invalid-request", "the body must be of type object"],
  ["POST", ISSUE, { size: 3, cuont: 2 }, 400, "invalid-request", 'has no field "cuont"'],
  ["POST", ISSUE, {}, 400, "invalid-request", "either a size or an exam"],
  ["POST", ISSUE, { size: 501 }, 400, "invalid-request", "size must be at most 500"],
  ["POST", ISSUE, { size: 3, count: 10_001 }, 400, "invalid-request", "count must be at most 10,000"],
  ["POST", ISSUE, { size: 3, count: 2, candidates: ["seat 1"] }, 400, "invalid-request", "count must equal"],
  ["POST", ISSUE, { size: 31 }, 422, "too-few-questions", "picks 31 questions, but has only 30"],
  ["POST", ISSUE, { exam: "none" }, 404, "not-found", 'no exam "none"'],
  [
    "POST",
    "/banks/b/exams",
    { slug: "e", sections: [{ pick: 1 }, { pick: 0 }] },
    400,
    "invalid-request",
    "sections[1].pick",
  ],
  ["POST", "/banks/b/imports?filename=x.csv", "", 422, "invalid-file", "x.csv: the file is empty"],
  ["POST", "/banks/b/imports?dryrun=true", "", 400, "invalid-request", 'has no field "dryrun"'],
  ["PATCH", "/banks/b/questions/q0", { slot: 4 }, 400, "invalid-request", 'has no field "slot"'],
  ["GET", "/banks/b/questions?limit=1001", undefined, 400, "invalid-request", "limit must be at most 1,000"],
  ["GET", "/banks/b/questions?cursor=abc", undefined, 400, "invalid-request", "cursor must be"],
  ["GET", "/banks/b/questions/%00", undefined, 404, "not-found", "has no question"],
  ["GET", "/banks/b/questionnaires.csv?question=zz", undefined, 422, "unknown-question", '"zz"'],
  ["GET", "/banks/b/questionnaires?from=May", undefined, 400, "invalid-request", "from must be a date"],
  ["GET", "/banks/b/sets/1e5", undefined, 400, "invalid-index", "whole number"],
  ["GET", "/banks/%E0%A4", undefined, 400, "invalid-request", "cannot be read"],
  ["GET", "/questionnaires/01FD-QHBC-DADW", undefined, 400, "invalid-code", "is mistyped"],
  ["GET", "/questionnaires/01FD-QHBC-DADV", undefined, 404, "not-found", "No questionnaire has the code"],
  ["GET", "/nothing", undefined, 404, "not-found", "/docs lists the routes"],
  ["DELETE", "/banks/b", undefined, 405, "method-not-allowed", "takes GET, PATCH"],
])("%s %s with %j is a problem: %i %s", async (method, path, body, status, code, detail) => {
  const answer = await api.send(method, path, body);
  expect(answer).toMatchObject({ status, body: { status, code, detail: expect.stringContaining(detail) } });
  expect(answer.headers.get("Content-Type")).toMatch(/^application\/problem\+json/);
});

test("an upload past the limit is refused with the limit", async () => {
  const { status, body } = await api.post("/banks/b/imports", Buffer.alloc(50 * 2 ** 20 + 1));
  expect([status, body.detail]).toEqual([413, "The upload is larger than the limit of 50 MB."]);
});

test("an uploaded SVG is served so that its scripts cannot run", async () => {
  await api.send(
    "PUT",
    "/banks/b/images/x.svg",
    '<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>',
  );
  const { headers } = await api.get("/banks/b/images/x.svg");
  expect(headers.get("Content-Type")).toMatch(/^image\/svg\+xml/);
  expect(headers.get("Content-Security-Policy")).toMatch(/default-src 'none'.*sandbox/);
});

describe("an idempotency key", () => {
  const issue = (key, body, client = api) => client.post(ISSUE, body, { "Idempotency-Key": key });

  test("may be quoted or bare, and the repeat may order its fields otherwise", async () => {
    const first = await issue('"a-1"', { size: 4, count: 2 });
    const repeat = await issue("a-1", '{ "count": 2, "size": 4 }');
    expect([first, repeat].map(({ headers }) => headers.get("Idempotent-Replayed"))).toEqual([null, "true"]);
    expect(repeat).toMatchObject({ status: 201, body: first.body });
  });

  test("is refused with another body, until it is forgotten", async () => {
    await issue("a-2", { size: 4 });
    await deleteOldIdempotencyKeys(db, new Date(Date.now() + 6 * 86_400_000));
    expect(await issue("a-2", { size: 5 })).toMatchObject({ status: 422, body: { code: "idempotency-key-reused" } });
    await deleteOldIdempotencyKeys(db, new Date(Date.now() + 8 * 86_400_000));
    expect((await issue("a-2", { size: 5 })).status).toBe(201);
  });

  test("stays free when its request fails", async () => {
    expect((await issue("a-3", { size: 30, count: 2 })).status).toBe(409);
    expect((await issue("a-3", { size: 30 })).status).toBe(201);
  });

  test("belongs to one caller", async () => {
    const { key } = (await api.post("/keys", { name: "other", role: "platform" })).body;
    const [ours, theirs] = [await issue("a-4", { size: 4 }), await issue("a-4", { size: 4 }, clientOf(server, key))];
    expect(theirs.body.data[0].code).not.toBe(ours.body.data[0].code);
  });
});

test("when the database drops its connections, requests get 503 or succeed, and service resumes", async () => {
  await query(
    process.env.TEST_SERVER_URL,
    "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1",
    [name],
  );
  let status;
  for (let attempt = 0; attempt < 20 && status !== 201; attempt++) {
    ({ status } = await api.post(ISSUE, { size: 4 }));
    expect([201, 503]).toContain(status);
  }
  expect(status).toBe(201);
  expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
});
