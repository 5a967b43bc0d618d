import { expect } from "@playwright/test";
import { example } from "../support/banks.js";
import { clientOf } from "../support/http.js";
import { download, field, fill, follow, inspect, press, sees, setUpAdmin, test, upload } from "./support.js";

const SEATS = Array.from({ length: 24 }, (_, place) => `Seat ${place + 1}`);

test("an author goes from a file to papers, an exam and marks", async ({ page, server }) => {
  const api = clientOf(server);
  await setUpAdmin(page, server);
  await inspect(page, "home-empty");
  await upload(page, "science.csv", example("science.csv"));
  await sees(page, "Which organelle carries out photosynthesis?");
  await inspect(page, "import");
  await press(page, /^Import \d+ questions/);

  await fill(page, { "Questions on each paper": 900 });
  await press(page, "Issue papers");
  await expect(field(page, "Questions on each paper")).toHaveValue("900");
  await expect(field(page, "Questions on each paper")).toHaveAccessibleDescription(/must be at most 500/);
  await inspect(page, "bank-error");
  await fill(page, { "Questions on each paper": 2, "Number of papers": 3 });
  await expect(page.locator("#capacity")).toContainText("1,770");
  await page.getByRole("button", { name: "Issue papers" }).dblclick();
  await sees(page, "These papers");
  await page.reload();
  expect((await api.get("/banks/science")).body.issuedCount).toBe(3);
  expect((await download(page, "Download papers")).toString("latin1", 0, 5)).toBe("%PDF-");
  expect((await download(page, "Moodle XML")).toString()).toContain("<quiz>");

  await follow(page, "Exams");
  await follow(page, "Build an exam");
  await fill(page, { Title: "Spring midterm", Pick: 99 });
  await expect(page.locator("#pool-0")).toContainText("has only 60");
  await fill(page, { Pick: 1 });
  await field(page, "Difficulty").selectOption("hard");
  await press(page, "Add a section");
  await press(page, "Add a section");
  await field(page, "Pick").nth(2).fill("3");
  await field(page, "From topic").nth(2).selectOption("Each topic in turn");
  await press(page, "Remove section 2");
  await expect(field(page, "Pick").nth(1)).toHaveValue("3");
  await fill(page, { "Overlap limit": 7 });
  await field(page, "Use the questions evenly").check();
  await expect(page.locator("#capacity")).toContainText("at most");
  await inspect(page, "new-exam");
  await press(page, "Save the exam");
  await fill(page, { "Or paste a class list": SEATS.join("\n") });
  await press(page, "Issue papers");
  await press(page, "Issue 24 papers");
  await sees(page, "Issued 24 papers");
  await inspect(page, "batch");
  await page.goto(`${server.url}/banks/science/exams/spring-midterm`);
  await sees(page, /Two papers share at most [1-7],/);
  await inspect(page, "exam");

  // Each candidate gives A in place of their first few answers.
  const { data: papers } = (await api.get("/banks/science/questionnaires?exam=spring-midterm")).body;
  const keys = await Promise.all(
    papers.map(async ({ code }) => (await api.get(`/questionnaires/${code}?answers=true`)).body.questions),
  );
  const rows = papers.map(
    ({ code }, row) => `${code},${keys[row].map(({ correct }, place) => (place < row % 9 ? "A" : correct)).join("")}`,
  );
  await page.getByRole("link", { name: "Marks" }).last().click();
  await upload(page, "responses.csv", `code,answers\n${rows.join("\n").replace(/^0/, "1")}`);
  await press(page, "Upload and mark");
  await expect(page.getByRole("alert")).toContainText(/row 2: .*mistyped/);
  await upload(page, "responses.csv", `code,answers\n${rows.join("\n")}`);
  await press(page, "Upload and mark");
  await sees(page, "Marked 24 responses");
  await inspect(page, "marks");
  const size = keys[0].length;
  expect((await download(page, "CSV")).toString()).toContain(`Seat 1,${papers[0].code},spring-midterm,${size},${size}`);

  await follow(page, papers[0].code);
  await inspect(page, "questionnaire");
  await follow(page, keys[0][0].id);
  const [right, other] = [page.locator(".choice input:checked"), page.locator(".choice input:not(:checked)").first()];
  const name = await other.getAttribute("name");
  await right.click();
  await page.locator(`[name="${name}"]`).check();
  await press(page, "Save");
  await sees(page, "Saved.");
  await inspect(page, "question");
  expect((await api.get(`/questionnaires/${papers[0].code}/responses`)).body.score).toBe(size - 1);
  await page.goto(`${server.url}/banks/science`);
  await inspect(page, "bank");
});

test("an author settles an unclear file, tidies the bank, and marks an essay", async ({ page, server }) => {
  const api = clientOf(server);
  await setUpAdmin(page, server);
  const rows = [
    "Which city is the capital of France?,Paris,Rome,Oslo",
    "Which city is the capital of Frannce?,Paris,Rome,Oslo",
    "Which is a metal?,Iron,Neon,Sulfur",
    "Which is a metal?,Iron,Sulfur,Neon",
    "No choices?,,,",
  ];
  await upload(page, "odd.csv", rows.join("\n"));
  await expect(field(page, "Column 1 holds")).toHaveValue("question");
  await inspect(page, "import-columns");
  await press(page, "Read it again");
  await field(page, "How the right answer is given").selectOption("first");
  await press(page, "Read it again");
  await sees(page, /row 5: the question has no choices[^]*row 4: this is the same question/);
  await inspect(page, "import-problems");
  await press(page, "Import 3 questions, and leave out 1");

  await follow(page, /^Questions$/);
  await press(page, "Find similar");
  await inspect(page, "similar");
  await press(page, "Retire q2");
  await sees(page, "No similar questions");
  await follow(page, "Settings");
  await inspect(page, "settings");
  await upload(page, "all-types.json", example("all-types.json"));
  await press(page, "Import 8 questions");

  await follow(page, /^Questions$/);
  await inspect(page, "questions");
  await fill(page, { Search: "METAL which" });
  await press(page, "Filter");
  await sees(page, "1 to 2 of 2");
  await field(page, "Select q3").check();
  await fill(page, { "Tag or topic": "checked" });
  await press(page, "Apply");
  await sees(page, "Changed 1 question");
  expect((await api.get("/banks/odd/questions?tag=checked")).body.data.map(({ id }) => id)).toEqual(["q3"]);

  // Saving a question of any type as it stands must change nothing.
  const { version } = (await api.get("/banks/odd")).body;
  for (const { id } of JSON.parse(example("all-types.json").toString()).questions) {
    await page.goto(`${server.url}/banks/odd/questions/${id}`);
    await press(page, "Save");
    await sees(page, "Saved.");
    expect([id, (await api.get("/banks/odd")).body.version]).toEqual([id, version]);
  }

  await follow(page, /^Questions$/);
  await follow(page, "Add a question");
  await fill(page, { Question: "Which is larger?", "Choice A": "2", "Choice B": "3" });
  await press(page, "Add the question");
  await sees(page, "The choices must have one that is correct.");
  await inspect(page, "new-question");
  await field(page, "B is right").check();
  await press(page, "Add the question");
  await sees(page, "Added as");

  const { code } = (await api.post("/banks/odd/registrations", { questionIds: ["q1", "resistance"] })).body;
  await page.goto(`${server.url}/questionnaires/${code}`);
  await fill(page, { Answers: "A\nThose that survive the drug multiply." });
  await press(page, "Record and mark");
  await follow(page, "Marks");
  await follow(page, "Mark 1 essay");
  await inspect(page, "essays");
  await page.getByLabel(/^Points of/).fill("2,5");
  await press(page, "Set the mark");
  await sees(page, /Every essay is marked[^]*3\.5 of/);
});
