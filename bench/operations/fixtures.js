// The data that the entries work on. All of it is made through the API, and the costly parts only when an entry needs them.
import { makeSetupToken } from "../../dist/access/users.js";
import { createApiClient, createBrowser } from "./clients.js";
import { newName } from "./entry.js";
import { answerTo, makeBankFile, SHARED_QUESTIONS, toSheetRows } from "./generate.js";

export const ADMIN = { name: "admin", password: "the password of the benchmark" };
/** Some entries add a question, so the bank must not be quite full. */
const ROOM_IN_BANK = 20;

export const listCandidates = (count) => Array.from({ length: count }, (_, n) => `Candidate ${n}`);

function once(make) {
  let made;
  return () => (made ??= make());
}

export async function createFixtures(service, db, size) {
  const [api, browser] = [createApiClient(service), createBrowser(service)];
  const exists = (path) =>
    api.get(path).then(
      () => true,
      () => false,
    );

  async function makeBank(slug, file) {
    await api.post("/banks", { slug });
    await api.post(`/banks/${slug}/imports?filename=bank.json`, file);
    return slug;
  }

  /** Makes an exam of the main bank and issues these batches, unless an earlier run did. Gives its first paper. */
  async function makeExam(slug, sections, ...counts) {
    if (!(await exists(`/banks/main/exams/${slug}`))) {
      await api.post("/banks/main/exams", { slug, sections });
      for (const count of counts)
        await api.download("/banks/main/questionnaires", { exam: slug, candidates: listCandidates(count) });
    }
    return (await api.get(`/banks/main/questionnaires?exam=${slug}&limit=1`)).data[0];
  }

  const sectionsOf = (paperSize) => [
    ...SHARED_QUESTIONS.map(({ tags }) => ({ pick: 1, tags })),
    { pick: paperSize - SHARED_QUESTIONS.length, tags: ["pool"] },
  ];

  const fixtures = {
    ...{ service, db, size, api, browser, makeBank, makeExam },
    /** The exam "main". Its first batch is a tenth of its papers. */
    exam: once(() => makeExam("main", sectionsOf(size.paperSize), size.papers / 10, (9 * size.papers) / 10)),
    async makeSheet() {
      await fixtures.exam();
      let sheet = `code,${Array.from({ length: size.paperSize }, (_, n) => `Q${n + 1}`).join()}\r\n`;
      for (let cursor = "0"; cursor !== null;) {
        const page = await api.get(`/banks/main/questionnaires?exam=main&limit=1000&cursor=${cursor}`);
        sheet += toSheetRows(page.data);
        cursor = page.nextCursor;
      }
      return Buffer.from(sheet);
    },
    /** The exam "main", with a response to every paper. */
    responses: once(async () => {
      const first = await fixtures.exam();
      if (!(await exists(`/questionnaires/${first.code}/responses`)))
        await api.download("/banks/main/responses?filename=sheet.csv", await fixtures.makeSheet());
      return first;
    }),
    /** A new paper of `longPaper` questions, with answers to give. */
    async paper() {
      await makeExam("long", sectionsOf(size.longPaper));
      const [{ code }] = (await api.post("/banks/main/questionnaires", { exam: "long" })).data;
      const paper = await api.get(`/questionnaires/${code}?answers=true`);
      return { ...paper, answers: paper.questionIds.map(answerTo) };
    },
    async answeredPaper() {
      const paper = await fixtures.paper();
      await api.post(`/questionnaires/${paper.code}/responses`, { answers: paper.answers });
      return paper;
    },
    /** `longPaper` questions that are not a paper yet. */
    async newSet() {
      const { data } = await api.get("/banks/main/questions?tag=pool&limit=1000");
      return data
        .map((question) => [Math.random(), question])
        .sort(([a], [b]) => a - b)
        .slice(0, size.longPaper)
        .map(([, question]) => question);
    },
    /** As many banks, exams and keys as the size has `items`. */
    lists: once(async () => {
      for (let n = await db.bank.count(); n < size.items; n++) {
        const slug = newName("item");
        await api.post("/banks", { slug });
        await api.post("/banks/main/exams", { slug, sections: [{ pick: 5 }] });
        await api.post("/keys", { name: slug, role: "author", banks: [slug] });
      }
    }),
    async setUpAdmin() {
      await db.user.deleteMany();
      await browser.post(`/setup?token=${await makeSetupToken(db)}`, { form: "create", ...ADMIN });
    },
  };

  if (!(await exists("/banks/other"))) {
    await makeBank("main", makeBankFile(size.questions - ROOM_IN_BANK));
    await makeBank("other", makeBankFile(500));
  }
  await api.post("/banks/other/questionnaires", { size: 5 });
  await fixtures.setUpAdmin();
  return fixtures;
}
