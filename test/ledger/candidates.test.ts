import { parse } from "csv-parse/sync";
import { createUser, newUserSchema } from "../../src/access/users.js";
import { readRows } from "../../src/formats/rows/read.js";
import { numberedCsv } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { clientOf, useServer } from "../support/http.js";
import { visitorOf } from "../support/visitor.js";

const { db, url } = useDatabase();
const server = useServer(db);
const api = clientOf(server);
const author = visitorOf(server);

const first = { id: "007", name: "Alex Kim", email: "Alex_K@example.edu" };
const second = { id: "7", name: "Alex Kim" };
let [count, bank] = [0, ""];

beforeAll(async () => {
  await createUser(db, newUserSchema.parse({ name: "admin", password: "a long password", role: "admin" }));
  await author.signIn("admin", "a long password");
});
beforeEach(async () => {
  bank = `/banks/b${++count}`;
  await api.createBank(`b${count}`, numberedCsv(12));
  for (const retakes of ["same", "fresh"])
    await api.post(`${bank}/exams`, { slug: retakes, sections: [{ pick: 4 }], retakes });
});

const issue = async (candidates, more = {}, headers = {}) =>
  (await api.post(`${bank}/questionnaires`, { exam: "same", candidates, ...more }, headers)).body;
const ledger = async (filter = "") => (await api.get(`${bank}/questionnaires?${filter}`)).body.data;
const erase = async (body) => (await api.post(`${bank}/erasures`, body)).body;
const codesOf = (papers) => papers.map(({ code }) => code);
const whoHas = (papers) => papers.map((paper) => [paper.candidate, paper.candidateId, paper.candidateEmail].join("|"));

test("a list with a repeated id, an id as a number or a bad email is refused", async () => {
  const refusals = [
    [[first, "Bo", { id: "007", name: "Cy" }], /candidates\[2\].id is listed twice: "Alex Kim".*"Cy".*"007"/],
    [[first, { name: "Cy", email: "alex_k@example.edu" }], /candidates\[1\].email is listed twice/],
    [[{ id: 7, name: "Cy" }], /candidates\[0\] .* values are text/],
    [[{ name: "Cy", email: "none" }], /candidates\[0\].email must be an email/],
    [["Bo", " "], /candidates\[1\] must not be empty/],
  ];
  for (const [candidates, message] of refusals) expect((await issue(candidates)).detail).toMatch(message);
  expect(await ledger()).toEqual([]);
});

test("namesakes get their own papers, and the filters find each", async () => {
  const { data } = await issue([first, second]);
  const again = await issue([second, { name: "A. Kim", email: "alex_k@example.edu" }]);
  expect(codesOf(again.data)).toEqual(codesOf(data).reverse());
  expect(again.notes).toEqual([expect.stringContaining('"A. Kim"')]);
  expect(await ledger("candidate=Alex+Kim")).toEqual(data);
  expect(await ledger("candidateId=7")).toEqual([data[1]]);
  expect(await ledger("candidateEmail=ALEX_k@example.edu")).toEqual([data[0]]);
  expect(await ledger("candidateEmail=alex.k@example.edu")).toEqual([]);
  expect((await issue(["Alex Kim"], { matchByName: true })).code).toBe("ambiguous-candidate");
});

test("a paper under a plain name goes to a candidate with an id only after a confirmation", async () => {
  const [old] = (await issue(["Alex Kim"])).data;
  expect(await issue([first])).toMatchObject({ code: "ambiguous-candidate", candidates: [first] });
  expect((await issue([first, second], { matchByName: true })).code).toBe("ambiguous-candidate");
  expect(await issue([second], { matchByName: true })).toMatchObject({
    reused: [old.code],
    data: [{ candidateId: "7" }],
  });
  expect((await issue([first, second])).reused).toEqual([old.code]);

  await issue(["Bo"]);
  expect((await issue([{ id: "9", name: "Bo" }], { matchByName: false })).reused).toBeUndefined();
  expect((await issue([{ id: "9", name: "Bo" }, "Bo"])).reused).toHaveLength(2);
});

test("the class list's page asks whether a name is the same person", async () => {
  const [old] = (await issue([first])).data;
  const { to } = await author.post(`${bank}/exams/same`, { form: "issue", preview: "true", candidates: "Alex Kim" });
  const post = (more) => author.post(to, { form: "issue", ...more });
  expect((await post({})).html).toContain('name="matchByName"');
  expect((await post({ matchByName: "true" })).to).toContain(old.code);
});

test("a fresh retake avoids the candidate's questions under any name, and not those of a namesake", async () => {
  const papers = [];
  for (const candidate of ["Alex Kim", first, { id: "007", name: "Alex Lee" }])
    papers.push(...(await issue([candidate], { exam: "fresh" })).data);
  expect(papers[1].questionIds.filter((id) => papers[0].questionIds.includes(id))).toEqual([]);
  expect(papers[2].questionIds.filter((id) => papers[1].questionIds.includes(id))).toEqual([]);

  await api.post(`${bank}/exams`, {
    slug: "all",
    sections: [{ pick: 9 }],
    avoidExams: ["same"],
    avoidFor: "candidate",
  });
  await issue([first]);
  expect((await issue([first], { exam: "all" })).detail).toContain('"Alex Kim" (id "007")');
  expect((await issue([second], { exam: "all" })).data).toHaveLength(1);
});

test("every table ends with the id and the email, and a workbook keeps leading zeros", async () => {
  await issue([first]);
  for (const table of [
    "questionnaires.csv?",
    "key-table?format=xlsx",
    "response-sheet?format=xlsx",
    "gradebook?format=xlsx",
  ]) {
    const { rows } = await readRows(
      table.includes("xlsx") ? "t.xlsx" : "t.csv",
      (await api.get(`${bank}/${table}`)).body,
      [],
    );
    expect(rows.map(({ cells }) => cells.slice(-2))).toEqual([
      ["candidateId", "candidateEmail"],
      ["007", first.email],
    ]);
  }
  for (const format of ["html", "gift"])
    expect((await api.get(`${bank}/papers?format=${format}`)).body.toString()).toContain("Alex Kim (007)");
});

test("an id keeps its order beside a right-to-left name", async () => {
  await issue([{ id: "2024-001", name: "علي" }]);
  expect((await api.get(`${bank}/papers`)).body.toString()).toContain("علي (\u20662024-001\u2069)");
});

test("a response sheet is refused if the namesakes' ids have changed places", async () => {
  const { data } = await issue([
    { ...first, id: "0012" },
    { ...second, id: "123456789012" },
  ]);
  const sheet = parse((await api.get(`${bank}/response-sheet`)).body, { bom: true });
  const upload = async (ids) => {
    const rows = sheet.slice(1).map(([code, name], i) => [code, name, "AAAA", ids[i]]);
    const file = [sheet[0].slice(0, 4), ...rows].join("\n");
    return api.post(`${bank}/responses?filename=r.csv&dryRun`, file);
  };
  expect(JSON.stringify((await upload(["123456789012", "0012"])).body)).toContain(`but ${data[0].code} was issued to`);
  expect(JSON.stringify((await upload(["13", ""])).body)).toContain("Correct the id");
  expect((await upload(["12", "1.23457E+11"])).body).toMatchObject({ problems: [] });
});

test("erasing asks about namesakes, and leaves nothing of the one who is meant", async () => {
  const repeat = () => issue(["Alex Kim", "Alex Kim", first, second], {}, { "Idempotency-Key": "k" });
  await repeat();
  await issue([{ name: "A. Kim", email: first.email }], { exam: "fresh" });
  expect((await erase({ candidate: "Alex Kim" })).candidates).toHaveLength(3);
  expect((await erase({ candidate: "Bo", candidateId: "7" })).code).toBe("not-found");
  expect(await erase({ candidateId: "007" })).toMatchObject({ questionnaires: 2, notes: [expect.any(String)] });
  expect(whoHas((await repeat()).data)).toEqual(["Alex Kim||", "Alex Kim||", "||", "Alex Kim|7|"]);

  const { html } = await author.get(`${bank}/ledger?candidate=Alex+Kim`);
  expect(html.match(/Erase <bdi>[^<]*/g)).toEqual(["Erase <bdi>Alex Kim (7)", "Erase <bdi>Alex Kim"]);
  await author.post(`${bank}/ledger`, { form: "erase", about: "Alex Kim", namesakes: "name-only" });
  expect(whoHas(await ledger())).toEqual(["||", "||", "Alex Kim|7|", "||"]);
  await erase({ candidate: "Alex Kim" });
  const stored = await query(url, "SELECT answer FROM idempotency_keys WHERE key = 'k'");
  expect(stored[0].answer).toMatch(/\(erased\)/);
  expect(stored[0].answer).not.toMatch(/Alex|example/);
});

test("erasing deletes the class lists that were uploaded to that bank, and to no other", async () => {
  const paste = async (path) =>
    (await author.post(path, { form: "issue", preview: "true", size: 2, candidates: "Alex Kim\nBo Lee" })).to;
  await api.createBank("other", numberedCsv(4));
  const [here, elsewhere] = [await paste(bank), await paste("/banks/other")];
  await author.post(here, { form: "issue", size: 2 });
  expect(await erase({ candidate: "Alex Kim" })).toMatchObject({ questionnaires: 1 });
  expect(await query(url, "SELECT FROM scratch WHERE position('Bo Lee' IN bytes) > 0")).toHaveLength(1);
  expect([(await author.get(here)).status, (await author.get(elsewhere)).status]).toEqual([404, 200]);
});
