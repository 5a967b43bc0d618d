import { query } from "../support/database.js";
import { useLti } from "../support/lti.js";

const rig = useLti();
const { api } = rig;

async function tablesWith(text) {
  const tables = await query(rig.url, "SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' ORDER BY 1");
  const found = await Promise.all(
    tables.map(({ name }) => query(rig.url, `SELECT FROM ${name} AS row WHERE strpos(row::text, $1) > 0`, [text])),
  );
  return tables.filter((_, place) => found[place].length > 0).map(({ name }) => name);
}

test("erasing a candidate leaves their name and answers in no table, and their sets issued", async () => {
  const bank = `/banks/${rig.bank}`;
  await rig.answer("secret", 2);
  const kept = await rig.answer("other", 2);
  const [{ candidate, candidateId: id }] = (await api.get(`${bank}/questionnaires`)).body.data;
  await api.post(`${bank}/questions`, { id: "essay", type: "essay", text: "Discuss." });
  const register = () =>
    api.post(
      `${bank}/registrations`,
      { questionIds: ["essay"], candidate: { id, name: candidate, email: "secret@example.edu" } },
      { "Idempotency-Key": "a" },
    );
  const { code } = (await register()).body;
  await api.post(`/questionnaires/${code}/responses`, { answers: ["A secret essay"] }, { "Idempotency-Key": "b" });
  await api.post(`/questionnaires/${code}/void`, { reason: "secret was ill" }, { "Idempotency-Key": "c" });
  expect(await tablesWith("secret")).toEqual([
    "attempts",
    "idempotency_keys",
    "questionnaires",
    "responses",
    "scratch",
    "students",
  ]);

  expect((await api.post(`${bank}/erasures`, { candidate })).body).toEqual({ questionnaires: 2, responses: 2 });
  expect(await tablesWith("secret")).toEqual([]);
  expect((await api.post(`${bank}/checks`, { questionIds: ["essay"] })).body.issued).toBe(true);
  expect((await register()).body).toMatchObject({ code, candidate: null });
  expect((await api.get(`/questionnaires/${kept.code}/responses`)).body.score).toBe(2);
  expect((await api.post(`${bank}/erasures`, { candidate })).status).toBe(404);
});
