// Papers and keys as files.
import { TABLE_FORMATS } from "../../../dist/formats/rows/write.js";
import { PAPER_FORMATS } from "../../../dist/printing/export.js";
import { entry, reading } from "../entry.js";
import { listCandidates } from "../fixtures.js";

const ofPaper = (name, path) =>
  reading(name, "longPaper", async ({ paper }) => `/questionnaires/${(await paper()).code}${path}`);
const ofExam = (name, path) =>
  reading(name, "answers", ({ exam }) => exam().then(() => `/banks/main/${path}&exam=main`));

export const entries = [
  entry("readClassList", "papers", ({ api, size }) =>
    api.post("/class-lists", Buffer.from(listCandidates(size.papers).join("\n"))),
  ),
  ofPaper("getQuestionnaire", "?answers=true"),
  ofPaper("getQuestionnaireImage", "/images/figure.png"),
  entry(
    "voidQuestionnaire",
    "longPaper",
    ({ api }, { code }) => api.post(`/questionnaires/${code}/void`, {}),
    ({ answeredPaper }) => answeredPaper(),
  ),
  ...PAPER_FORMATS.map((format) => ofPaper(`exportQuestionnaire ${format}`, `/export?format=${format}`)),

  ...["html", "moodle-xml", "gift", "qti12"].map((format) =>
    ofExam(`exportPapers ${format}`, `papers?format=${format}`),
  ),
  ofExam("exportPapers keys", "papers?format=html&answers=true"),
  // These two formats have lower limits.
  reading(
    "exportPapers qti21",
    "answers",
    async ({ exam }) => `/banks/main/papers?format=qti21&batch=${(await exam()).code}`,
  ),
  reading("exportPapers pdf", "pdfQuestions", async ({ makeExam, size: { pdf } }) => {
    await makeExam("pdf", [{ pick: pdf.size }], pdf.papers);
    return "/banks/main/papers?format=pdf&exam=pdf";
  }),
  ...TABLE_FORMATS.flatMap((format) => [
    ofExam(`exportKeyTable ${format}`, `key-table?format=${format}`),
    ofExam(`exportResponseSheet ${format}`, `response-sheet?format=${format}`),
  ]),
];
