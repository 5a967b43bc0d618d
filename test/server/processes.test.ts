// The guarantee across processes that share nothing but PostgreSQL.
import { once } from "node:events";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { numberedCsv, setOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { ADMIN_KEY, clientOf } from "../support/http.js";
import { startServer } from "../support/process.js";
import { upTo } from "../support/random.js";
import { idsOf, worstOverlap } from "../support/rules.js";

const { url } = useDatabase();
const env = { DATABASE_URL: url, QUIZMINT_ADMIN_KEY: ADMIN_KEY, QUIZMINT_RATE_LIMIT: "0" };
let servers, clients;

beforeAll(async () => {
  servers = await Promise.all([startServer(env), startServer(env)]);
  clients = servers.map((server) => clientOf(server));
});
afterAll(() => Promise.all(servers.map((server) => server.stop())));

/** Has 32 clients issue one at a time until each is told that nothing is left. */
async function drain(bank, size) {
  const papers = [];
  await Promise.all(
    upTo(32).map(async (n) => {
      let answer;
      while ((answer = await clients[n % 2].post(`/banks/${bank}/questionnaires`, { size })).status === 201)
        papers.push(...answer.body.data);
      expect(answer).toMatchObject({ status: 409, body: { code: "exhausted", remaining: "0" } });
    }),
  );
  return papers;
}

test("32 clients on two processes drain 14 choose 5, and one more question opens 1,001 more", async () => {
  await clients[0].createBank("drain", numberedCsv(14));
  const first = await drain("drain", 5);
  expect(first).toHaveLength(2002);
  expect(new Set(first.map(setOf)).size).toBe(2002);

  await clients[1].post("/banks/drain/imports", numberedCsv(15));
  expect((await clients[0].get("/banks/drain/capacity?size=5")).body).toEqual({
    total: "3003",
    issued: "2002",
    remaining: "1001",
  });
  const second = await drain("drain", 5);
  expect(second).toHaveLength(1001);
  expect(new Set([...first, ...second].map(setOf)).size).toBe(3003);

  await Promise.all(
    upTo(14).map(async (n) => {
      for (const { questionIds, index, code } of first.slice(143 * n, 143 * (n + 1))) {
        const { body } = await clients[n % 2].post("/banks/drain/checks", { questionIds: questionIds.toReversed() });
        expect(body).toMatchObject({ issued: true, index, questionnaire: { code } });
      }
    }),
  );
}, 300_000);

test("a question retired through one process is never drawn again by another", async () => {
  await clients[0].createBank("retire", numberedCsv(9));
  for (const client of clients) await client.post("/banks/retire/questionnaires", { size: 2 });
  await clients[0].patch("/banks/retire/questions/q4", { retired: true });
  const papers = await drain("retire", 3);
  expect(papers).toHaveLength(56);
  expect(papers.flatMap(({ questionIds }) => questionIds)).not.toContain("q4");
});

test("20 concurrent requests with one idempotency key issue once", async () => {
  await clients[0].createBank("once", numberedCsv(30));
  const answers = await Promise.all(
    upTo(20).map((n) =>
      clients[n % 2].post("/banks/once/questionnaires", { size: 5, count: 3 }, { "Idempotency-Key": "same" }),
    ),
  );
  for (const answer of answers) expect(answer).toMatchObject({ status: 201, body: answers[0].body });
  expect(answers.filter(({ headers }) => headers.get("Idempotent-Replayed") === "true")).toHaveLength(19);
  expect((await clients[1].get("/banks/once/questionnaires")).body.data).toEqual(answers[0].body.data);
});

test("on SIGTERM a server finishes the request under way, and exits with 0", async () => {
  const server = await startServer(env);
  const headers = { Authorization: `Bearer ${ADMIN_KEY}`, Expect: "100-continue" };
  const slow = request(`${server.url}/v1/banks`, { method: "POST", headers });
  await once(slow, "continue");
  const ended = server.stop();
  while (!server.output.stderr.includes('"stopping"')) await sleep(10);
  const [response] = await once(slow.end('{"slug": "late"}'), "response");
  expect(response.resume().statusCode).toBe(201);

  const { status, stderr } = await ended;
  expect(status).toBe(0);
  expect(
    stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([{ signal: "SIGTERM" }, { operation: "createBank", status: 201 }]);
});

test("an exam's rules hold for concurrent requests on two processes", async () => {
  await clients[0].createBank("rules", numberedCsv(120));
  await clients[0].post("/banks/rules/exams", { slug: "e", sections: [{ pick: 10 }], maxOverlap: 3, retakes: "fresh" });
  const order = (n) => ({ exam: "e", candidates: [`seat ${n >> 2}`, `other ${n}`] });
  const answers = await Promise.all(
    upTo(48).map((n) => clients[n % 2].post("/banks/rules/questionnaires", order(n), { "Idempotency-Key": `${n}` })),
  );
  const papers = answers.flatMap(({ body }) => body.data);
  expect([papers.length, worstOverlap(idsOf(papers))]).toEqual([96, 3]);
  for (const n of upTo(12))
    expect(worstOverlap(idsOf(papers.filter(({ candidate }) => candidate === `seat ${n}`)))).toBe(0);
});

test("more hopeless searches than there are connections hold up no other request to their bank", async () => {
  await clients[0].createBank("busy", numberedCsv(100));
  await clients[0].post("/banks/busy/exams", { slug: "e", sections: [{ pick: 20 }], maxOverlap: 5 });
  const finished = [];
  const search = (n) =>
    clients[0].post(
      "/banks/busy/questionnaires",
      { exam: "e", count: 150, timeLimit: n === 0 ? 4 : 0.1 },
      { "Idempotency-Key": `${n}` },
    );
  const first = search(0).then(({ body }) => finished.push(body.code));
  await sleep(300);
  const waiting = upTo(12).map((n) => search(n + 1));
  await sleep(300);
  finished.push((await clients[0].post("/banks/busy/questionnaires", { size: 5 })).status);
  await Promise.all([first, ...waiting]);
  expect(finished).toEqual([201, "rules-unmet"]);
});
