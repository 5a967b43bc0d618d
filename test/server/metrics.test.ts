import { numberedCsv } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { ADMIN_KEY, clientOf, useServer } from "../support/http.js";

const server = useServer(useDatabase().db);

async function readMetrics(key) {
  const response = await fetch(`${server.url}/metrics`, { headers: { Authorization: `Bearer ${key}` } });
  return (await response.text()).split("\n").filter((line) => /^\w/.test(line));
}

test("a key that is limited to some banks sees only their totals, even while another key reads all", async () => {
  const api = clientOf(server);
  for (const [slug, count] of Object.entries({ own: 2, other: 5 })) {
    await api.createBank(slug, numberedCsv(6));
    await api.post(`/banks/${slug}/questionnaires`, { size: 2, count });
  }
  const { key } = (await api.post("/keys", { name: "limited", role: "admin", banks: ["own"] })).body;
  const [limited, all] = await Promise.all([readMetrics(key), readMetrics(ADMIN_KEY)]);
  expect(limited).toEqual(["quizmint_questionnaires 2", "quizmint_grades_due 0"]);
  expect(all).toContain("quizmint_questionnaires 7");
});
