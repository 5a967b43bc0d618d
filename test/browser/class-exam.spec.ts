import { expect } from "@playwright/test";
import { clientOf } from "../support/http.js";
import { paragraph, wordFile } from "../support/word-file.js";
import { download, field, fill, follow, press, sees, setUpAdmin, test, upload } from "./support.js";

/** Each question has its right choice first. */
const READING = [
  ["When did the ferry leave?", "At nine", "At noon"],
  ["What did it carry?", "Lemons", "Ropes"],
  ["Who steered?", "The cook", "The captain"],
];
const GRAMMAR = [
  ["Which word is a verb?", "swim", "table"],
  ["Which word is a plural?", "mice", "mouse"],
  ["Which word is an adverb?", "quietly", "quiet"],
];
const RIGHT_CHOICES = [...READING, ...GRAMMAR].map(([, right]) => right);

const heading = (text) => paragraph(text, '<w:outlineLvl w:val="0"/>');
const typed = (questions, firstNumber) =>
  questions
    .flatMap(([text, right, wrong], n) => [`${firstNumber + n}. ${text}`, `a) ${right}`, `b) ${wrong}`, "Answer: A"])
    .map((line) => paragraph(line));
const BANK = [
  heading("Reading"),
  paragraph("Read the passage and answer questions 1–3."),
  paragraph("The ferry left at nine with a crate of lemons. The captain was ill, so the cook steered."),
  ...typed(READING, 1),
  heading("Grammar"),
  ...typed(GRAMMAR, 4),
];
const CLASS = `Student,ID,SIS User ID,SIS Login ID,Section
    Points Possible,,,,
"Kim, Alex",4101,00417,akim1,8B
"Kim, Alex",4102,00982,akim2,8B
"Núñez, Zoë",4103,00033,znunez,8B
"Student, Test",4199,,9f8e7d6c,8B`;
const WRONG_ANSWERS = { 4101: 0, 4102: 3, 4103: 1 };

test("a Canvas class with namesakes gets papers with sections and a passage, and a gradebook", async ({
  page,
  server,
}) => {
  const api = clientOf(server);
  await setUpAdmin(page, server);
  await upload(page, "english.docx", await wordFile(BANK));
  await press(page, "Import 6 questions");

  await follow(page, "Build an exam");
  await fill(page, { Title: "Spring", Pick: 2, Passages: 1, "Heading on the paper": "Part A" });
  await press(page, "Add a section");
  await field(page, "Pick").nth(1).fill("2");
  await field(page, "From topic").nth(1).selectOption("Grammar");
  await field(page, "Heading on the paper").nth(1).fill("Part B");
  await press(page, "Save the exam");
  await upload(page, "class.csv", CLASS);
  await press(page, "Issue papers");
  await sees(page, 'The ids are from the column "ID", not from "SIS User ID"');
  await press(page, "Issue 3 papers");
  await sees(page, "Issued 3 papers");

  const [printed] = await Promise.all([page.waitForEvent("popup"), press(page, "Open papers to print")]);
  await expect(printed.locator("body")).toContainText(/Kim, Alex \(4102\)[^]*Part A[^]*crate of lemons[^]*Part B/);
  await printed.close();

  const rows = [];
  for (const { code, candidateId } of (await api.get("/banks/english/questionnaires")).body.data) {
    const letters = (await api.get(`/questionnaires/${code}`)).body.questions.map(
      ({ choices }, place) =>
        choices.find(({ text }) => RIGHT_CHOICES.includes(text) === place >= WRONG_ANSWERS[candidateId]).label,
    );
    rows.push(`${code},${letters.join("")}`);
  }
  await follow(page, "Mark them");
  await upload(page, "responses.csv", `code,answers\n${rows.join("\n")}`);
  await press(page, "Upload and mark");
  await follow(page, "For an LMS");
  await field(page, "LMS").selectOption("Canvas");
  await press(page, "Prepare the file");
  const gradebook = String(await download(page, "Download"));
  expect(gradebook).toMatch(/Student,ID,.*,Spring\r\n *Points Possible,+4\r\n/);
  for (const row of [/Kim, Alex.*,4101,+4\r/, /Kim, Alex.*,4102,+1\r/, /Núñez, Zoë",4103,+3\r/])
    expect(gradebook).toMatch(row);
});
