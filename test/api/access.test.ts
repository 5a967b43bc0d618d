import { routes } from "../../src/api/routes/index.js";
import { numberedCsv } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { clientOf, useServer } from "../support/http.js";

const { db, url } = useDatabase();
const server = useServer(db);
const admin = clientOf(server);

const EVERYONE = ["admin", "author", "platform"];
const EDITORS = ["admin", "author"];

/** Stated apart from the routes themselves, so that a slip in one of them shows. */
const ALLOWED = {
  createBank: EDITORS,
  listBanks: EVERYONE,
  getBank: EVERYONE,
  changeBank: EDITORS,
  importFile: EDITORS,
  exportBank: EDITORS,
  getTemplate: EDITORS,
  listNearDuplicates: EDITORS,
  putImage: EDITORS,
  getImage: EDITORS,
  listPassages: EDITORS,
  getPassage: EDITORS,
  putPassage: EDITORS,
  listQuestions: EDITORS,
  addQuestion: EDITORS,
  getQuestion: EDITORS,
  reviseQuestion: EDITORS,
  editQuestions: EDITORS,
  createExam: EDITORS,
  listExams: EVERYONE,
  getExam: EVERYONE,
  changeExam: EDITORS,
  planExam: EDITORS,
  reportOnExam: EVERYONE,
  getCapacity: EVERYONE,
  issueQuestionnaires: EVERYONE,
  getQuestionnaire: EVERYONE,
  getQuestionnaireImage: EVERYONE,
  voidQuestionnaire: EDITORS,
  eraseCandidate: EDITORS,
  checkQuestions: EVERYONE,
  checkIndex: EVERYONE,
  checkText: EVERYONE,
  checkDocument: EVERYONE,
  readClassList: EVERYONE,
  registerDocument: EVERYONE,
  registerPaper: EVERYONE,
  importLedger: EDITORS,
  takeOverLedger: EDITORS,
  listQuestionnaires: EVERYONE,
  exportLedger: EVERYONE,
  exportQuestionnaire: EVERYONE,
  exportPapers: EVERYONE,
  exportKeyTable: EVERYONE,
  exportResponseSheet: EVERYONE,
  recordResponse: EVERYONE,
  getResult: EVERYONE,
  getMarkHistory: EVERYONE,
  listQuestionVersions: EDITORS,
  regradeQuestion: EDITORS,
  getReview: EDITORS,
  acceptAnswer: EDITORS,
  markAgain: EDITORS,
  exportGradebook: EVERYONE,
  markByHand: EDITORS,
  withdrawResponse: EDITORS,
  importResponses: EDITORS,
  dropQuestion: EDITORS,
  getStatistics: EDITORS,
  adoptDifficulty: EDITORS,
  createKey: ["admin"],
  listKeys: ["admin"],
  revokeKey: ["admin"],
  invitePlatform: ["admin"],
  createPlatform: ["admin"],
  listPlatforms: ["admin"],
  changePlatform: ["admin"],
  rotateSigningKey: ["admin"],
  countSequence: EVERYONE,
  unrank: EVERYONE,
  rank: EVERYONE,
  listSequence: EVERYONE,
};
/** The routes that touch no bank, or only the key's own. */
const OPEN_TO_LIMITED_KEYS = [
  "checkText",
  "checkDocument",
  "readClassList",
  "listBanks",
  "getTemplate",
  "countSequence",
  "unrank",
  "rank",
  "listSequence",
];

const makeKey = async (role, banks?) => (await admin.post("/keys", { name: role, role, banks })).body;
const keys = {};
let code;

beforeAll(async () => {
  for (const slug of ["ours", "theirs"]) await admin.createBank(slug, numberedCsv(6));
  [{ code }] = (await admin.post("/banks/ours/questionnaires", { size: 2 })).body.data;
  for (const role of EVERYONE) keys[role] = (await makeKey(role)).key;
  keys.ours = (await makeKey("admin", ["ours"])).key;
  keys.theirs = (await makeKey("admin", ["theirs"])).key;
});

describe.each(routes)("$method $path", ({ name, method, path }) => {
  async function statusFor(key) {
    const filled = path
      .replace("{bank}", "ours")
      .replace("{code}", code)
      .replace(/\{\w+\}/g, "0");
    const { status } = await clientOf(server, key).send(method.toUpperCase(), filled);
    return status === 401 || status === 403 || status >= 500 ? status : "let in";
  }

  test("refuses a missing key, an unknown key, a wrong role and another bank's key", async () => {
    expect(await statusFor("")).toBe(401);
    expect(await statusFor("qm_unknown")).toBe(401);
    for (const role of EVERYONE)
      expect(await statusFor(keys[role])).toBe(ALLOWED[name].includes(role) ? "let in" : 403);
    const isOpen = OPEN_TO_LIMITED_KEYS.includes(name);
    expect(await statusFor(keys.theirs)).toBe(isOpen ? "let in" : 403);
    expect(await statusFor(keys.ours)).toBe(isOpen || /\{(bank|code)\}/.test(path) ? "let in" : 403);
  });
});

test("a limited key sees only its own banks, and cannot tell which others exist", async () => {
  const client = clientOf(server, keys.theirs);
  expect((await client.get("/banks")).body.data).toMatchObject([{ slug: "theirs" }]);
  expect((await client.get("/banks/ours")).body).toEqual((await client.get("/banks/missing")).body);
});

test("the ledger names the key behind each issue, registration and void", async () => {
  const { id, key } = await makeKey("author");
  const client = clientOf(server, key);
  const [paper] = (await client.post("/banks/ours/questionnaires", { size: 3 })).body.data;
  const registered = await client.post("/banks/ours/registrations", { questionIds: ["q0"] });
  const voided = await client.post(`/questionnaires/${paper.code}/void`);
  expect([paper.issuedBy, registered.body.issuedBy, voided.body.voidedBy]).toEqual(Array(3).fill(`author (key ${id})`));
});

test("a revoked key is refused at once", async () => {
  const { id, key } = await makeKey("platform");
  expect((await clientOf(server, key).get("/banks")).status).toBe(200);
  await admin.send("DELETE", `/keys/${id}`);
  expect(await clientOf(server, key).get("/banks")).toMatchObject({
    status: 401,
    body: { detail: "This API key was revoked." },
  });
});

test("no key is readable in the database, the list of keys or the log, even when its creation can be replayed", async () => {
  const create = () => admin.post("/keys", { name: "lms", role: "platform" }, { "Idempotency-Key": "k" });
  const { key } = (await create()).body;
  expect((await create()).body.key).toBe(key);
  await clientOf(server, key).get(`/questionnaires/${code}`);
  const stored = [
    await query(url, "TABLE api_keys"),
    await query(url, "TABLE idempotency_keys"),
    await admin.get("/keys"),
    server.logs,
  ];
  expect(JSON.stringify(stored)).not.toContain(key);
  expect(server.logs.join()).toContain("getQuestionnaire");
  expect(server.logs.join()).not.toContain(code);
});

describe("the rate limit", () => {
  const limited = useServer(db, { rateLimit: 2 });

  test("counts each key apart, and says when to come back", async () => {
    const author = clientOf(limited, keys.author);
    const answers = [
      await author.get("/banks"),
      await author.get("/banks"),
      await author.get("/banks"),
      await clientOf(limited).get("/banks"),
    ];
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 429, 200]);
    expect(Number(answers[2].headers.get("Retry-After"))).toBeGreaterThan(0);
  });
});
