import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { promisify } from "node:util";
import { createClient } from "../../dist/client/index.js";
import { getBank } from "../../src/banks/banks.js";
import { inTransaction } from "../../src/db/transaction.js";
import { issue as issueDirectly } from "../../src/issuing/issue.js";
import { numberedCsv, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { ADMIN_KEY as key, clientOf, useServer } from "../support/http.js";

const { db } = useDatabase();
const server = useServer(db);

test("the example runs, and issues nothing more the second time", async () => {
  const run = () =>
    promisify(execFile)(process.execPath, ["examples/client.js"], {
      env: { QUIZMINT_URL: server.url, QUIZMINT_KEY: key },
    });
  const { stdout } = await run();
  expect(stdout).toMatch(/scored \d of \d\nseat 1\nseat 2\n$/);
  expect((await run()).stdout).toBe(stdout);
});

test("a call whose answer is lost is repeated, and carried out once", async () => {
  await clientOf(server).createBank("lossy", numberedCsv(9));
  let calls = 0;
  const proxy = createServer((request, response) => {
    if (++calls === 2) return response.writeHead(502).end("<h1>Bad gateway</h1>");
    const { method, headers } = request;
    request.pipe(
      forward(server.url + request.url, { method, headers }, (answer) =>
        calls === 1 ? (answer.resume(), response.destroy()) : answer.pipe(response.writeHead(answer.statusCode)),
      ),
    );
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const quizmint = createClient({ url: `http://127.0.0.1:${proxy.address().port}`, key });
  await quizmint.issueQuestionnaires({ bank: "lossy", body: { size: 2, count: 5 } });
  const refusal = await refusalOf(quizmint.issueQuestionnaires({ bank: "lossy", body: { size: 2, count: 99 } }));
  expect([calls, refusal.code, refusal.problem.remaining]).toEqual([4, "exhausted", "31"]);

  const codes = new Set();
  for await (const { code } of quizmint.all.listQuestionnaires({ bank: "lossy", query: { limit: 2 } })) codes.add(code);
  expect(codes.size).toBe(5);
  proxy.closeAllConnections();
  proxy.close();
});

test("following the ledger misses nothing that commits late", async () => {
  await clientOf(server).createBank("late", numberedCsv(9));
  const quizmint = createClient({ url: server.url, key });
  const issue = (candidate) =>
    quizmint.issueQuestionnaires({ bank: "late", body: { size: 3, candidates: [candidate] } });
  const seen = [];
  let [cursor, overtaking] = [null, undefined];
  async function follow() {
    const { data, lastCursor } = await quizmint.listQuestionnaires({ bank: "late", query: { cursor } });
    seen.push(...data.map(({ candidate }) => candidate));
    cursor = lastCursor;
  }
  await issue("early").then(follow);
  await inTransaction(db, async (tx) => {
    await issueDirectly(tx, await getBank(tx, "late"), { size: 3, candidates: ["slow"] }, { actor: "test" });
    overtaking = issue("quick");
    await Promise.race([overtaking, new Promise((resolve) => setTimeout(resolve, 300))]).then(follow);
  });
  await overtaking.then(follow).then(follow);
  expect(seen).toEqual(["early", "slow", "quick"]);
});
