import { PDFDocument } from "@cantoo/pdf-lib";
import { createUser, newUserSchema } from "../../src/access/users.js";
import { example, PIXEL } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { clientOf, useServer } from "../support/http.js";
import { makeTextBank, QUESTIONS, typePaper } from "../support/paper-text.js";
import { commandLine, makeFolder } from "../support/process.js";
import { visitorOf } from "../support/visitor.js";

const { db, url } = useDatabase();
const server = useServer(db);
const admin = clientOf(server);

async function makePdf(...pages) {
  const pdf = await PDFDocument.create();
  for (const content of pages) {
    if (typeof content === "string") pdf.addPage().drawText(content, { x: 40, y: 780, size: 10, lineHeight: 14 });
    else pdf.addPage().drawImage(await pdf.embedPng(content));
  }
  return pdf.save();
}

test("a key finds papers only in its own banks", async () => {
  const [own, other] = [await makeTextBank(db), await makeTextBank(db)];
  const { code } = await other.register(["tide", "bone"]);
  const text = typePaper(["bone", "tide"]);
  const { body: key } = await admin.post("/keys", { name: "limited", role: "platform", banks: [own.slug] });
  const limited = clientOf(server, key.key);

  expect((await admin.post("/checks", { text })).body.data[0]).toMatchObject({
    bank: other.slug,
    questionnaire: { code },
  });
  for (const reply of [await limited.post("/checks", { text }), await limited.post("/document-checks", text)])
    expect(reply.body.data).toMatchObject([{ bank: own.slug, issued: false, closest: [] }]);
  expect((await limited.post("/checks", { text, bank: other.slug })).status).toBe(403);
});

test("Quizmint's own printed HTML is found, with every type of question and the exam's instructions", async () => {
  const bank = await makeTextBank(db, JSON.parse(example("all-types.json").toString()));
  await bank.import(JSON.stringify([{ ...QUESTIONS[0], scoring: { wrong: 0.25 } }]), { filename: "more.json" });
  const size = (await bank.questions()).length;
  await bank.exam("final", [{ pick: size }], { instructions: "Stuck? Go on to the next one." });
  const [{ code, questionIds }] = await bank.issue({ exam: "final", candidates: ["Ada Lovelace"] });
  const { body: html } = await admin.get(`/questionnaires/${code}/export?format=html`);
  expect(html.toString()).toContain("A wrong answer costs 25%");
  const { body } = await admin.post("/document-checks", html);
  expect(body.data[0]).toMatchObject({ issued: true, questionIds, questionnaire: { code } });
});

test("a PDF is read, and a file that cannot be read is refused with the reason", async () => {
  const bank = await makeTextBank(db);
  await bank.register(["leaf", "ohm"]);
  const check = async (bytes) => (await admin.post(`/document-checks?bank=${bank.slug}&filename=a.pdf`, bytes)).body;
  const pdf = await makePdf(
    typePaper(["leaf"]),
    typePaper(["ohm"], () => "2. "),
  );
  expect((await check(pdf)).data[0].issued).toBe(true);
  expect((await check(await makePdf(typePaper(["leaf"]), PIXEL))).detail).toContain(
    "a.pdf, page 2: the page is a picture",
  );
  expect((await check(pdf.slice(0, 100))).detail).toContain("it is damaged");
  expect((await check(PIXEL)).detail).toContain("cannot be read as text, HTML, PDF or Word");
});

test("a document is registered only when its set is certain, or when its unplaced text is confirmed", async () => {
  const bank = await makeTextBank(db);
  const register = (text, query = "") => admin.post(`/banks/${bank.slug}/document-registrations?${query}`, text);
  const withForeign = typePaper(["tide", { text: "Who built the first lighthouse?" }, "leaf"]);
  const twoPapers = `${typePaper(["tide", "leaf"])}\n${typePaper(["bone", "ohm"])}`;

  expect((await register(withForeign)).body).toMatchObject({ code: "unknown-question", unplaced: [{ line: 6 }] });
  expect((await register(twoPapers)).body.detail).toContain("may hold several papers");
  const ambiguous = await register("Which of these statements is true?", "ignoreUnplaced");
  expect(ambiguous.body.detail).toContain('can be any of "mammal", "metal"');
  expect((await bank.read()).issuedCount).toBe(0n);

  const confirmed = await register(withForeign, "ignoreUnplaced&candidate=Ada");
  expect(confirmed.body).toMatchObject({ questionIds: ["tide", "leaf"], candidate: "Ada", registered: true });
  expect((await register(typePaper(["leaf", "tide"]))).body.code).toBe("already-issued");
});

test("the commands register a paper and find it", async () => {
  const bank = await makeTextBank(db);
  const cwd = makeFolder({ "old.txt": `Hill School\n${typePaper(["metal", "city"])}` });
  const { run, json } = commandLine({ cwd, env: { DATABASE_URL: url } });
  expect((await run("register-text", bank.slug, "old.txt")).stderr).toContain("--ignore-unplaced");
  const { code } = await json("register-text", bank.slug, "old.txt", "--ignore-unplaced");
  expect((await run("check-text", "old.txt")).stdout).toMatch(new RegExp(`^Issued\\..*\n +Code +${code}`));
});

test("the page shows only the user's banks, and asks before it registers a doubtful paper", async () => {
  const bank = await makeTextBank(db);
  const password = "a long enough password";
  await createUser(db, newUserSchema.parse({ name: "ann", role: "author", password, banks: [bank.slug] }));
  const visitor = visitorOf(server);
  await visitor.signIn("ann", password);
  const text = typePaper(["tide", { text: "Which of these statements is true?" }, { text: "Is <b> a tag?" }]);

  const { html } = await visitor.post("/check/text", { form: "upload", file: new File([text], "old.txt") });
  expect(html.match(/<h2>Not certain/g)).toHaveLength(1);
  expect(html).toContain("Is &lt;b> a tag?");

  const form = { form: "register-text", about: bank.slug, text, needsConfirming: "true", "questions[0]": "tide" };
  const register = (values) => visitor.post("/check/text", { ...form, ...values });
  expect((await register({ "questions[1]": "", confirmed: "true" })).html).toContain("Choose the question");
  expect((await register({ "questions[1]": "metal" })).html).toContain("tick the box");
  expect((await bank.read()).issuedCount).toBe(0n);
  expect((await register({ "questions[1]": "metal", confirmed: "true" })).status).toBe(303);
  expect((await bank.check(["tide", "metal"])).issued).toBe(true);
});
