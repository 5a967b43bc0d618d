import { expect } from "@playwright/test";
import { clientOf } from "../support/http.js";
import { download, field, fill, follow, inspect, press, sees, setUpAdmin, test, upload } from "./support.js";

const QUESTIONS = [
  {
    id: "capital",
    text: "What is the capital of Australia?",
    shuffleChoices: false,
    choices: [{ text: "Sydney", correct: true }, { text: "Canbera" }, { text: "Perth" }],
  },
  { id: "organelle", text: "Which organelle carries out photosynthesis?", answers: [{ text: "chloroplast" }] },
  {
    id: "speed",
    text: "A stone falls for 2 s. How fast is it?",
    answers: [{ value: 19.6, tolerance: 0.1 }],
    unit: "m/s",
  },
  { id: "seasons", type: "essay", text: "Why are there seasons?", points: 3, rubric: "Names the tilt of the axis." },
];
const ANSWERS = [
  ["B", "chloroplast", "19.6", "The axis is tilted."],
  ["B", "Chloroplast.", "19.6 m/s", "0"],
  ["B", "chloroplast", "about twenty", "0"],
  ["A", "cloroplast", "196", "0"],
  ["C", "cloroplast", "9.8", "0"],
  ["A", "the mitochondrion, which is the powerhouse of the cell", "", "0"],
];

test("an author reviews answers, corrects a key, and changes an exam's scoring", async ({ page, server }) => {
  const api = clientOf(server);
  await api.post("/banks", { slug: "quiz" });
  await api.post(
    "/banks/quiz/imports?filename=rest.csv",
    `question,answer,topic\n${ANSWERS.map((_, n) => `Is ${n} a number?,true,rest`).join("\n")}`,
  );
  for (const question of QUESTIONS) await api.post("/banks/quiz/questions", { ...question, topic: question.id });
  const sections = [...QUESTIONS.map(({ id }) => id), "rest"].map((topic) => ({
    title: topic,
    pick: 1,
    topic,
  }));
  await api.post("/banks/quiz/exams", { slug: "final", sections, shuffleQuestions: false });
  const candidates = ANSWERS.map((_, seat) => ({ id: String(seat + 1), name: `Seat ${seat + 1}` }));
  const papers = (await api.post("/banks/quiz/questionnaires", { exam: "final", candidates })).body.data;
  const scores = () =>
    Promise.all(papers.map(async ({ code }) => (await api.get(`/questionnaires/${code}/responses`)).body.score));

  await setUpAdmin(page, server);
  await page.goto(`${server.url}/banks/quiz/marks`);
  const rows = papers.map(({ code }, seat) => `${code},"${ANSWERS[seat].join('","')}",`);
  await upload(page, "responses.csv", `code,Q1,Q2,Q3,Q4,Q5\n${rows.join("\n")}`);
  await press(page, "Upload and mark");
  await sees(page, "The file has 5 typed answers to look at.");
  await inspect(page, "marks-to-review");

  await follow(page, "Look at 5 typed answers");
  await inspect(page, "review");
  await press(page, "Accept for everybody: cloroplast");
  await sees(page, "2 scores changed.");
  await press(page, "Accept for everybody: about twenty");
  expect(await scores()).toEqual([2, 2, 2, 2, 1, 1]);

  await follow(page, "Back to the marks");
  await follow(page, "Mark 1 essay");
  await sees(page, "Names the tilt of the axis.");
  await fill(page, { "Points of 3": 2, "Comment (optional)": "Say what the tilt does to the sunlight." });
  await inspect(page, "essay-with-comment");
  await press(page, "Set the mark");

  await sees(page, "This answer key is probably wrong");
  await follow(page, "What is the capital of Australia?");
  await fill(page, { "Choice B": "Canberra" });
  await expect(field(page, "B is a different choice")).toBeVisible();
  await page.getByText("Partial credit", { exact: true }).click();
  await inspect(page, "editor");
  await press(page, "Save");
  await field(page, "A is right").uncheck();
  await field(page, "B is right").check();
  await press(page, "Save");
  await sees(page, "An earlier answer key still marks 6 papers");
  await inspect(page, "earlier-key");
  await press(page, "See whose scores would change");
  await sees(page, "5 scores would change");
  await inspect(page, "regrade-preview");
  expect(await scores()).toEqual([4, 2, 2, 2, 1, 1]);
  await fill(page, { "Reason (optional)": "The key named the largest city." });
  await press(page, "Confirm the change");
  expect(await scores()).toEqual([5, 3, 3, 1, 1, 0]);

  await page.goto(`${server.url}/banks/quiz/exams/final`);
  await fill(page, { "Negative marking": 0.5 });
  await press(page, "Save the rules");
  await press(page, "Go back");
  await expect(field(page, "Negative marking")).toHaveValue("0.5");
  await inspect(page, "exam-scoring");
  await press(page, "Save the rules");
  await inspect(page, "scoring-preview");
  await press(page, "Confirm the change");
  expect(await scores()).toEqual([5, 3, 3, 0.5, 0.5, -0.5]);

  await page.goto(`${server.url}/questionnaires/${papers[0].code}`);
  await sees(page, /Say what the tilt does[^]*History of the score[^]*The key named the largest city/);
  await inspect(page, "mark-history");

  await page.goto(`${server.url}/banks/quiz/marks`);
  await inspect(page, "marks-with-downloads");
  await follow(page, "For an LMS");
  await field(page, "LMS").selectOption("Moodle");
  await press(page, "Prepare the file");
  await sees(page, /Some marks are below 0[^]*Seat 6/);
  await inspect(page, "gradebook-question");
  await field(page, "Marks below 0").selectOption("Write them as 0");
  await press(page, "Prepare the file");
  await sees(page, "is out of 7");
  await inspect(page, "gradebook-ready");
  expect(String(await download(page, "Download final-"))).toMatch(/\n1,,Seat 1,5\r\n[^]*\n6,,Seat 6,0\r\n$/);
});
