// Slips that would otherwise give a wrong mark or a wrong paper without a word.
import { createUser, newUserSchema } from "../../src/access/users.js";
import { example, numberedCsv } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { clientOf, useServer } from "../support/http.js";
import { visitorOf } from "../support/visitor.js";

const { db } = useDatabase();
const server = useServer(db);
const api = clientOf(server);
const author = visitorOf(server);

beforeAll(async () => {
  await createUser(db, newUserSchema.parse({ name: "admin", password: "a long password", role: "admin" }));
  await author.signIn("admin", "a long password");
});

const valueIn = ({ html }, name) => new RegExp(`name="${name}" value="([^"]+)"`).exec(html)[1];

test("a key that was fixed along with a typo can be applied afterwards, and a stale form does not undo it", async () => {
  await api.createBank("capitals", "id,question,a,b,answer\nfr,Capitol of France?,Lyon,Paris,A");
  const { code } = (await api.post("/banks/capitals/registrations", { questionIds: ["fr"] })).body;
  await api.post(`/questionnaires/${code}/responses`, { answers: ["B"] });
  const score = async () => (await api.get(`/questionnaires/${code}/responses`)).body.score;
  const path = "/banks/capitals/questions/fr";
  const opened = {
    form: "revise",
    seen: valueIn(await author.get(path), "seen"),
    "choices[0].text": "Lyon",
    "choices[1].text": "Paris",
  };
  const fixed = { ...opened, text: "Capital of France?", "choices[1].correct": "true", once: "twice" };
  expect([(await author.post(path, fixed)).to, (await author.post(path, fixed)).to]).toEqual([path, path]);
  expect([(await author.get(path)).html, await score()]).toEqual([expect.stringContaining("still marks 1 paper"), 0]);

  await author.post(path, { form: "remark" });
  const stale = await author.post(path, { ...opened, text: "Capitol of France?", "choices[0].correct": "true" });
  expect(stale.html).toContain("changed since you opened it");
  expect([stale.html.includes("still marks"), await score()]).toEqual([false, 1]);
});

test("where a retake is the same paper, a class list downloads exactly its own papers", async () => {
  await api.createBank("again", numberedCsv(9));
  await api.post("/banks/again/exams", { slug: "e", sections: [{ pick: 3 }], retakes: "same" });
  const issue = async (candidates) =>
    author.get((await author.post("/banks/again/exams/e", { form: "issue", candidates })).to);
  await issue("Seat 1\nSeat 2");
  const page = await issue("Seat 3\nSeat 3\nSeat 1");
  expect(page.html).toMatch(/Issued 1 paper\. Also here: 1 earlier paper.*listed twice/);
  const { html } = await author.get(`/banks/again/download?list=${valueIn(page, "list")}&file=papers.html`);
  expect(html.match(/Seat \d/g)).toEqual(["Seat 1", "Seat 3"]);
});

test("a question of every type has its page, before and after an edit", async () => {
  await api.createBank("each", example("all-types.json"));
  const [{ questionIds }] = (await api.post("/banks/each/questionnaires", { size: 8 })).body.data;
  for (const id of questionIds) {
    const before = await author.get(`/banks/each/questions/${id}`);
    const { text } = (await api.get(`/banks/each/questions/${id}`)).body;
    await api.patch(`/banks/each/questions/${id}`, { text: `Now: ${text}` });
    const after = await author.get(`/banks/each/questions/${id}`);
    expect([id, before.status, after.status, after.html.includes("still marks")]).toEqual([id, 200, 200, false]);
  }
});

test("a format that cannot hold a question says so before it downloads", async () => {
  await api.createBank("types", example("all-types.json"));
  await api.post("/banks/types/questionnaires", { size: 8 });
  for (const path of ["/banks/types/export?format=gift", "/banks/types/download?file=papers.gift"]) {
    expect((await author.get(path)).html).toContain("An LMS will not see");
    expect((await author.get(`${path}&partial`)).headers.get("Content-Disposition")).toContain("gift");
  }
  expect((await author.get("/banks/types/export?format=moodle-xml")).headers.get("Content-Disposition")).toContain(
    "xml",
  );
});

test("the key table is not taken for responses", async () => {
  await api.createBank("keys", numberedCsv(4));
  await api.post("/banks/keys/questionnaires", { size: 2 });
  const file = new File([(await api.get("/banks/keys/key-table")).body], "responses.csv");
  expect((await author.post("/banks/keys/marks", { form: "upload", file })).html).toContain(
    "this is a table of answer keys",
  );
});

test("the ledger suggests a candidate from a part of their name, and banks of one title are told apart", async () => {
  await api.createBank("names", numberedCsv(4));
  await api.post("/banks/names/questionnaires", { size: 2, candidates: ["Pupitre Élevé", "Pupitre bas"] });
  const suggested = async (typed) =>
    (await author.get(`/banks/names/ledger?candidate=${typed}`)).html.match(/Pupitre \p{L}+/gu);
  expect([await suggested("eleve+PUP"), await suggested("%25")]).toEqual([["Pupitre Élevé"], null]);
  await api.post("/banks", { slug: "other", title: "names" });
  expect((await author.get("/")).html).toMatch(/names \(names\).*names \(other\)/);
});

test("a class list issues nothing until it is confirmed, and the API reads it in the same way", async () => {
  await api.createBank("listed", numberedCsv(9));
  const candidates = "Class 7B\nName,ID\n<b>Seat</b> 1,007\nTotal,1";
  const { to } = await author.post("/banks/listed", { form: "issue", preview: "true", size: 2, candidates });
  expect((await author.get(to)).html).toMatch(/&lt;b>Seat.*007.*3 rows left out/);
  expect((await author.post(to, { form: "issue", size: 2 })).to).toBeNull();
  expect((await api.get("/banks/listed/questionnaires")).body.data).toEqual([]);
  await author.post(to, { form: "issue", size: 2, acceptDoubtful: "true" });
  expect((await api.get("/banks/listed/questionnaires")).body.data).toMatchObject([{ candidateId: "007" }]);
  expect((await api.post("/class-lists", Buffer.from(candidates))).body).toMatchObject({
    candidates: [{ id: "007" }],
    problems: [{ severity: "error", code: "doubtful", row: 3 }],
  });
});
