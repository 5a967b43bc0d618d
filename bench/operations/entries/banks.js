// Banks, their questions and their images.
import { BANK_FORMATS } from "../../../dist/formats/write-bank.js";
import { entry, newName, reading } from "../entry.js";
import { makeBankFile, makeImage, makeQuestion, words } from "../generate.js";

/** A bank with a few questions, so that a client can issue from it, and a file that fills it. */
export async function prepareImport({ makeBank, size }) {
  const bank = await makeBank(newName("import"), makeBankFile(100));
  const questions = Array.from({ length: size.questions - 100 }, (_, n) => ({ id: `new${n}`, ...makeQuestion(n) }));
  return { bank, file: Buffer.from(JSON.stringify({ questions })) };
}

export const putImage = ({ api, size }) => api.put("/banks/main/images/large.png", makeImage(size.imageBytes));

export const putPassage = ({ api }) => api.put("/banks/main/passages/story", { text: words(500) });

const importing = (name, query) =>
  entry(
    name,
    "questions",
    ({ api }, { bank, file }) => api.download(`/banks/${bank}/imports?filename=bank.json${query}`, file),
    prepareImport,
  );

export const entries = [
  entry("createBank", "", ({ api }) => api.post("/banks", { slug: newName("bank") })),
  reading("listBanks", "items", ({ lists }) => lists().then(() => "/banks?limit=1000")),
  reading("getBank", "questions", "/banks/main"),
  entry("changeBank", "questions", ({ api }) => api.patch("/banks/main", { title: newName("Title") })),
  importing("importFile", ""),
  importing("importFile dry run", "&dryRun=true"),
  ...BANK_FORMATS.map((format) => reading(`exportBank ${format}`, "questions", `/banks/main/export?format=${format}`)),
  reading("getTemplate", "", "/template"),
  entry(
    "putImage",
    "imageBytes",
    ({ api }, bytes) => api.put("/banks/main/images/large.png", bytes),
    ({ size }) => makeImage(size.imageBytes),
  ),
  reading("getImage", "imageBytes", (fixtures) => putImage(fixtures).then(() => "/banks/main/images/large.png")),

  reading("listQuestions", "questions", "/banks/main/questions?limit=1000"),
  reading("listQuestions search", "questions", "/banks/main/questions?search=nothing+has+this"),
  entry("addQuestion", "questions", ({ api }) => api.post("/banks/main/questions", makeQuestion(0))),
  entry("editQuestions", "questions", ({ api }) => api.patch("/banks/main/questions", { addTag: newName("tag") })),
  reading("getQuestion", "", "/banks/main/questions/q1"),
  entry("reviseQuestion wording", "questions papers", ({ api }) =>
    api.patch("/banks/main/questions/q1", { text: `${words(10)}?` }),
  ),
  entry("putPassage", "", putPassage),
  reading("getPassage", "", (fixtures) => putPassage(fixtures).then(() => "/banks/main/passages/story")),
  reading("listPassages", "", (fixtures) => putPassage(fixtures).then(() => "/banks/main/passages")),
  reading("listNearDuplicates", "questions", "/banks/main/near-duplicates"),
];
