import { field, fill, follow, inspect, press, sees, setUpAdmin, test, upload } from "./support.js";

const GIFT = [
  "::story:: A red boat left the harbour at dawn.",
  "::a:: What colour was the boat? {=red ~blue}",
  "::b:: When did it leave? {=at dawn ~at noon}",
].join("\n\n");

test("an author imports a passage, adds another, and makes an exam of passages", async ({ page, server }) => {
  await setUpAdmin(page, server);
  await upload(page, "reading.gift", GIFT);
  await sees(page, "was made the passage of 2 questions");
  await inspect(page, "passage-import");
  await press(page, "Import");
  await follow(page, "Passages");
  await fill(page, { Id: "tides", Heading: "Tides", Text: "<table><tr><th>High</th><td>6:10</td></tr></table>" });
  await field(page, "The text is HTML, for example a table").check();
  await inspect(page, "passages");
  await press(page, "Add the passage");
  await follow(page, "Add a question");
  await fill(page, { Question: "When is high tide?", "Choice A": "In the morning", "Choice B": "At noon" });
  await field(page, "A is right").check();
  await press(page, "Add the question");
  await sees(page, "6:10");
  await inspect(page, "passage-question");
  await page.goto(`${server.url}/banks/reading/passages/tides`);
  await sees(page, "When is high tide?");
  await inspect(page, "passage");

  await page.goto(`${server.url}/banks/reading/exams/+new`);
  await fill(page, { Title: "Reading", Pick: 1, Passages: 1 });
  await sees(page, "2 passages with 3 questions to pick from");
  await press(page, "Save the exam");
  await sees(page, "1 question about each of 1 passage");
});
