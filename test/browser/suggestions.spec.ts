import { expect } from "@playwright/test";
import { clientOf } from "../support/http.js";
import { inspect, press, sees, setUpAdmin, test, upload } from "./support.js";

test("an author picks the right reading of a file from its previews", async ({ page, server }) => {
  await setUpAdmin(page, server);
  await upload(page, "rivers.csv", "question,a,b,c,answer\nCairo?,Nile,Po,Seine,1\nParis?,Nile,Seine,Po,2");
  await sees(page, "Which of these is right?");
  await inspect(page, "import-suggestions");
  await page.locator("article", { hasText: "counts from 1" }).getByRole("button", { name: "Use reading" }).click();
  await press(page, "Import 2 questions");
  const { data } = (await clientOf(server).get("/banks/rivers/questions")).body;
  expect(data.map(({ choices }) => choices.find(({ correct }) => correct).text)).toEqual(["Nile", "Seine"]);
});

test("an author pastes questions, and says that the first choice is right", async ({ page, server }) => {
  await setUpAdmin(page, server);
  await page.getByLabel("Or paste your questions").fill("<question>Red planet?\n<variant>Mars\n<variant>Venus");
  await inspect(page, "import-paste");
  await press(page, "Preview the text");
  await page
    .locator("article", { hasText: "the first choice is always right." })
    .getByRole("button", { name: "Use reading" })
    .click();
  await press(page, "Import 1 question");
  const { data } = (await clientOf(server).get("/banks/pasted-questions/questions")).body;
  expect(data).toMatchObject([{ text: "Red planet?", choices: [{ text: "Mars", correct: true }, { correct: false }] }]);
});
