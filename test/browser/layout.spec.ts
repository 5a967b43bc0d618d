import { expect } from "@playwright/test";
import { pdfToText } from "../../src/formats/document/pdf.js";
import { example, PIXEL } from "../support/banks.js";
import { clientOf } from "../support/http.js";
import { download, field, fill, inspect, press, sees, setUpAdmin, test } from "./support.js";

test("an exam gets sections, a language and a logo, and one candidate gets large print", async ({ page, server }) => {
  const api = clientOf(server);
  await api.post("/banks", { slug: "science" });
  await api.post("/banks/science/imports", example("science.csv"));
  await api.send("PUT", "/banks/science/images/logo.png", PIXEL);
  await setUpAdmin(page, server);
  await page.goto(`${server.url}/banks/science/exams/+new`);
  await fill(page, {
    Title: "Final",
    Pick: 3,
    "Heading on the paper": "Parte A",
    "Text below the heading": "Sin notas.",
  });
  await fill(page, { School: "Colegio del Valle" });
  await field(page, "Logo").selectOption("logo.png");
  await field(page, "Language around the questions").selectOption("Spanish");
  await field(page, "Columns").selectOption("2");
  await inspect(page, "exam-layout");
  await press(page, "Save the exam");
  await sees(page, "Parte A: 3 questions");
  await fill(page, { "Font size": 11 });
  await press(page, "Save the rules");
  await sees(page, "The rules are saved.");
  const exam = (await api.get("/banks/science/exams/final")).body;
  expect(exam).toMatchObject({ showSections: true, language: "es", logo: "logo.png", columns: 2, fontSize: 11 });

  const { body } = await api.post("/banks/science/questionnaires", { exam: "final", candidates: ["Ana", "Bo"] });
  await page.goto(`${server.url}/banks/science/batches/${body.data[0].code}`);
  await page.getByText("Layout, language and large print").click();
  await fill(page, { "Large print for": "Bo" });
  await inspect(page, "download-layout");
  const text = await pdfToText("papers.pdf", await download(page, "Download papers (PDF)"));
  expect(text).toMatch(/Colegio del Valle[^]*Nombre: Ana[^]*Parte A\nSin notas\.[^]*Página 1 de 1[^]*Nombre: Bo/);

  await fill(page, { "Title on the paper": "\u{10ABCD}" });
  await press(page, "Download papers (PDF)");
  await sees(page, "empty boxes in place of 1 character");
});
