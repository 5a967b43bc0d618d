// Gives a release's database every kind of row, through its API and pages.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startPlatform } from "../../support/platform.ts";
import { visitorOf } from "../../support/visitor.ts";
import { apiOf } from "./api.js";
import { courseOf, ISSUER, platformUrls } from "./course.js";
import { PROJECT_FOLDER } from "./releases.js";
import { fillRevisedBank, respond } from "./revised-bank.js";

const BANK = "/banks/science";

const SCIENCE_CSV = readFileSync(join(PROJECT_FOLDER, "examples/science.csv"), "utf8");
const SCIENCE_IDS = SCIENCE_CSV.match(/^\w+-\d+/gm);

const EXAMS = {
  midterm: JSON.parse(readFileSync(join(PROJECT_FOLDER, "examples/midterm.json"), "utf8")),
  ruled: {
    sections: [{ pick: 5 }],
    maxOverlap: 3,
    balance: true,
    totalDifficulty: { min: 7, max: 12 },
    totalPoints: { min: 5, max: 9 },
    neverTogether: [["bio-01", "bio-02"]],
    alwaysTogether: [["che-01", "che-02"]],
    instructions: "Answer every question.",
  },
  // Eight groups of seven questions suit a design exactly, so Quizmint stores one.
  designed: { sections: [{ pick: 8, ids: SCIENCE_IDS.slice(0, 56) }], maxOverlap: 1 },
  fresh: { sections: [{ pick: 3, topic: "Physics" }], retakes: "fresh", shuffleQuestions: false },
  same: { sections: [{ pick: 3, topic: "Chemistry" }], retakes: "same", shuffleChoices: false },
  small: { sections: [{ pick: 2, ids: ["ast-01", "ast-02", "ast-03"] }] },
  course: { sections: [{ pick: 4, topic: "Biology" }], retakes: "fresh" },
};

/** Imports a file, edits one of its questions, and imports a changed file. */
async function importTwice(api) {
  const path = `${BANK}/imports?filename=science.csv`;
  await api.post(path, SCIENCE_CSV);
  await api.patch(`${BANK}/questions/bio-02`, { text: "Which blood cells carry the oxygen?" });
  await api.post(`${BANK}/questionnaires`, { size: 6, count: 2 });
  const second =
    SCIENCE_CSV.replace("Which organ makes insulin?", "Which organ produces insulin?") +
    "bio-98,Which organ of the body produces insulin?,Pancreas,Liver,Kidney,Spleen,A,Biology,body,easy,1\n" +
    "bio-99,Which organelle carries out the photosynthesis?,Mitochondrion,Chloroplast,Ribosome,Nucleus,B,Biology,cells,easy,1\n";
  await api.post(path, second);
  return second;
}

async function issueAndAnswer(api) {
  const issue = async (order) => (await api.post(`${BANK}/questionnaires`, order)).data.map(({ code }) => code);
  const candidates = [1, 2, 3, 4, 5, 6].map((number) => `Candidate ${number}`);
  await issue({ exam: "designed", count: 5 });
  await issue({ exam: "ruled", count: 3 });
  await issue({ exam: "small", count: 2 });
  for (const exam of ["fresh", "fresh", "same"]) await issue({ exam, candidates: ["Candidate 1"] });

  const [replaced, withdrawn, voided, erased, fromTable] = await issue({ exam: "midterm", candidates });
  for (const code of [replaced, withdrawn, voided, erased]) await respond(api, code, 1);
  await respond(api, replaced, 0, { replace: true });
  await api.remove(`/questionnaires/${withdrawn}/responses`);
  await api.post(`/questionnaires/${voided}/void`, { reason: "A misprint" });
  await api.post(`${BANK}/erasures`, { candidate: "Candidate 4" });
  await api.post(`${BANK}/responses?filename=responses.csv`, `code,Q1,Q2,Q3\n${fromTable},A,B,\n`);
  await api.post(`${BANK}/registrations`, { questionIds: ["bio-01", "che-02"] });
  await api.post(`${BANK}/registrations`, {
    questionIds: ["phy-01", "phy-02", "phy-03", "phy-04"],
    candidate: "Candidate 7",
  });
}

async function createKeys(api) {
  const author = await api.post("/keys", { name: "Author key", role: "author", banks: ["revised"] });
  const platform = await api.post("/keys", { name: "Platform key", role: "platform" });
  const revoked = await api.post("/keys", { name: "Revoked key", role: "admin" });
  await api.remove(`/keys/${revoked.id}`);
  return { author: author.key, platform: platform.key, revoked: revoked.key };
}

/** One student hands in two papers. Another hands in one, and leaves a second open with two answers saved. */
async function holdCourse(server, api) {
  const lms = await startPlatform();
  try {
    const course = courseOf(server, lms);
    const { id } = await api.post("/platforms", {
      name: "Campus",
      issuer: ISSUER,
      clientId: lms.clientId,
      deployments: ["3"],
      banks: ["science"],
      ...platformUrls(lms.url),
    });
    const rightLetters = async ({ code }, count) =>
      (await api.get(`/questionnaires/${code}?answers=true`)).questions.slice(0, count).map(({ correct }) => correct);
    await course.launch("teacher-1");
    await api.post("/signing-keys", {});
    await api.post("/signing-keys", {});
    const pages = {};
    for (const student of ["student-1", "student-2"]) {
      const first = await course.launch(student);
      await course.answer(first, "submit", await rightLetters(first, 1));
      await course.waitForScore(student);
      await course.startAgain(first);
      pages[student] = await course.launch(student);
    }
    const open = pages["student-2"];
    await course.answer(open, "save", await rightLetters(open, 2));
    lms.scores.length = 0;
    await course.answer(pages["student-1"], "submit", await rightLetters(pages["student-1"], 3));
    await course.waitForScore("student-1");
    // A restored copy must not call this port, which another program may have by then.
    await api.patch(`/platforms/${id}`, platformUrls(ISSUER));
    return { platformId: id, student: "student-2", code: open.code, attempt: open.attempt, savedRight: 2 };
  } finally {
    lms.stop();
  }
}

/** Gives what the test must know to use the data. */
export async function fillDatabase(server, json) {
  const { key: admin } = await json("keys", "create", "Admin key", "--role", "admin");
  const api = apiOf(server, admin);
  await fillRevisedBank(api);

  await api.post("/banks", { slug: "science" }, { "Idempotency-Key": "create-science" });
  const importedFile = await importTwice(api);
  for (const [slug, exam] of Object.entries(EXAMS)) await api.post(`${BANK}/exams`, { slug, ...exam });
  await issueAndAnswer(api);

  await api.post("/banks", { slug: "archived" });
  await api.post("/banks/archived/questions", { type: "essay", text: "Why is the sky blue?" });
  await api.post("/banks/archived/questionnaires", { size: 1 });
  await api.patch("/banks/archived", { archived: true });

  const keys = { admin, ...(await createKeys(api)) };
  const repeatable = { path: `${BANK}/questionnaires`, body: { size: 7, count: 2 }, key: "class-1" };
  const { data } = await apiOf(server, keys.platform).post(repeatable.path, repeatable.body, {
    "Idempotency-Key": repeatable.key,
  });
  repeatable.codes = data.map(({ code }) => code);

  const passwords = {
    admin: (await json("users", "create", "admin", "--role", "admin")).password,
    author: (await json("users", "create", "author", "--bank", "science")).password,
  };
  const visitor = visitorOf(server);
  await visitor.signIn("author", passwords.author);
  await visitor.post(`${BANK}/questions/+similar`, { form: "keep", earlier: "bio-03", later: "bio-98" });

  return { keys, passwords, repeatable, openAttempt: await holdCourse(server, api), importedFile };
}
