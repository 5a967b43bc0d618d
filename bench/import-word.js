// Importing 5,000 questions from a Word file, beside the same questions from CSV, over HTTP. The two take turns.
import assert from "node:assert/strict";
import { buffer } from "node:stream/consumers";
import { writeZip } from "../dist/formats/zip/write.js";
import { withScratchDatabase } from "./database.js";
import { makeQuestions, writeFile } from "./import.js";
import { duration, median, report, timed, times } from "./measure.js";
import { withServer } from "./server.js";

const [QUESTIONS, ROUNDS] = [5000, 5];

const FONT =
  '<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/><w:sz w:val="24"/><w:szCs w:val="24"/><w:lang w:val="en-GB"/>';

/** As Word saves an edited text: in several runs, each of which repeats its font. */
function writeParagraph(text, level, isBold) {
  const format = `<w:rPr>${isBold ? "<w:b/><w:bCs/>" : ""}${FONT}</w:rPr>`;
  const runs = text
    .match(/.{1,30}/g)
    .map((piece) => `<w:r w:rsidRPr="00A1B2C3">${format}<w:t xml:space="preserve">${piece}</w:t></w:r>`);
  return `<w:p w:rsidR="00A1B2C3" w:rsidRDefault="00A1B2C3"><w:pPr><w:pStyle w:val="ListParagraph"/><w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="1"/></w:numPr>${format}</w:pPr>${runs.join("")}</w:p>`;
}

function writeWordFile(questions) {
  const paragraphs = questions.flatMap(({ text, choices }) => [
    writeParagraph(text, 0, false),
    ...choices.map((choice) => writeParagraph(choice.text, 1, choice.correct)),
  ]);
  const levels = ["decimal", "lowerLetter"].map(
    (format, level) =>
      `<w:lvl w:ilvl="${level}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="%${level + 1}."/></w:lvl>`,
  );
  const parts = {
    "word/document.xml": `<w:document><w:body>${paragraphs.join("")}</w:body></w:document>`,
    "word/numbering.xml": `<w:numbering><w:abstractNum w:abstractNumId="0">${levels.join("")}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num></w:numbering>`,
  };
  return buffer(writeZip(Object.entries(parts).map(([path, xml]) => [path, () => [`<?xml version="1.0"?>${xml}`]])));
}

export const run = () =>
  withScratchDatabase((_, dataDir) =>
    withServer(dataDir, async ({ call }) => {
      const questions = makeQuestions(QUESTIONS);
      const files = { csv: await writeFile("csv", questions), docx: await writeWordFile(questions) };
      const samples = { csv: [], docx: [] };
      for (let round = 0; round < ROUNDS; round++)
        for (const [format, file] of Object.entries(files)) {
          const slug = `${format}-${round}`;
          await call("/banks", { slug });
          const importFile = async () => {
            const { added, detail } = await call(`/banks/${slug}/imports`, file);
            assert.equal(added, QUESTIONS, detail);
          };
          samples[format].push(await timed(importFile));
        }
      const [csv, docx] = [median(samples.csv), median(samples.docx)];
      report(
        "5,000 questions",
        `${duration(docx)} from Word, ${duration(csv)} from CSV, ${times(docx / csv)}`,
        "3×",
        docx <= 3 * csv,
      );
    }),
  );
