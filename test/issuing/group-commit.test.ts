import { numberedCsv } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { ADMIN_KEY, clientOf, useServer } from "../support/http.js";
import { upTo } from "../support/random.js";

const { db, url } = useDatabase();
const server = useServer(db);
const api = clientOf(server);

test("requests that share a commit keep their own candidates, caller, batch and key", async () => {
  await api.createBank("shared", numberedCsv(30));
  const other = clientOf(server, (await api.post("/keys", { name: 'an "odd\\ name', role: "platform" })).body.key);
  const send = (n) =>
    (n % 2 ? api : other).post(
      "/banks/shared/questionnaires",
      { size: 5, candidates: [`NULL`, `{"${n}",\\}`] },
      n % 3 ? { "Idempotency-Key": `k${n}` } : {},
    );
  const answers = await Promise.all(upTo(40).map(send));
  const [{ commits }] = await query(url, "SELECT count(DISTINCT xmin::text)::int AS commits FROM questionnaires");
  expect(commits).toBeLessThan(40);
  for (const [n, { body }] of answers.entries()) {
    expect(body.data[1]).toMatchObject({
      candidate: `{"${n}",\\}`,
      issuedBy: expect.stringContaining(n % 2 ? "configured" : 'an "odd\\ name'),
    });
    expect((await api.get(`/banks/shared/questionnaires?batch=${body.data[1].code}`)).body.data).toEqual(body.data);
    if (n % 3) expect((await send(n)).body).toEqual(body);
  }
});

test("a request that does not fit is refused alone", async () => {
  await api.createBank("tight", numberedCsv(5));
  const counts = [1, 1, 30, 1, 1, 40, 1, 1];
  const answers = await Promise.all(counts.map((count) => api.post("/banks/tight/questionnaires", { size: 2, count })));
  expect(answers.map(({ status }) => status)).toEqual(counts.map((count) => (count > 1 ? 409 : 201)));
});

test("metrics need a key, and count requests and questionnaires", async () => {
  expect((await fetch(`${server.url}/metrics`)).status).toBe(401);
  const text = await (
    await fetch(`${server.url}/metrics`, { headers: { Authorization: `Bearer ${ADMIN_KEY}` } })
  ).text();
  expect(text).toContain('quizmint_request_seconds_count{operation="issueQuestionnaires",status="409"} 2');
  expect(text).toContain("quizmint_questionnaires 86");
});
