// Exams and issuing.
import { entry, newName, reading } from "../entry.js";
import { listCandidates } from "../fixtures.js";

const ofExam = (name, work, path) => reading(name, work, ({ exam }) => exam().then(() => path));

/** The limit on overlap is far above what chance gives, so that the search has an answer at every size. */
const createExamWithRules = ({ api, size }) =>
  api.post("/banks/main/exams", {
    slug: newName("rules"),
    sections: [{ pick: size.paperSize }],
    maxOverlap: Math.max(8, size.paperSize / 20),
  });

export const entries = [
  entry("createExam", "questions", ({ api, size }) =>
    api.post("/banks/main/exams", {
      slug: newName("exam"),
      sections: Array.from({ length: size.longPaper }, (_, n) => ({ pick: 1, ids: [`q${n}`] })),
    }),
  ),
  reading("listExams", "items", ({ lists }) => lists().then(() => "/banks/main/exams?limit=1000")),
  ofExam("getExam", "", "/banks/main/exams/main"),
  entry(
    "changeExam",
    "questions",
    ({ api }) => api.patch("/banks/main/exams/main", { title: newName("Title") }),
    ({ exam }) => exam(),
  ),
  entry(
    "planExam",
    "answers",
    ({ api, size }, { slug }) => api.get(`/banks/main/exams/${slug}/plan?candidates=${size.papers}`),
    createExamWithRules,
  ),
  ofExam("reportOnExam", "answers", "/banks/main/exams/main/report"),
  ofExam("getCapacity", "answers questions", "/banks/main/capacity?exam=main"),
  entry("issueQuestionnaires", "answers", ({ api, size }) =>
    api.download("/banks/main/questionnaires", { size: size.paperSize, candidates: listCandidates(size.papers) }),
  ),
  entry(
    "issueQuestionnaires with rules",
    "answers",
    ({ api, size }, { slug }) =>
      api.download("/banks/main/questionnaires", { exam: slug, count: size.papers, timeLimit: 300 }),
    createExamWithRules,
  ),
];
