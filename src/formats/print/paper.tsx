// Renders questionnaires, or their answer keys, as one HTML document that loads no other files.
import { renderToString } from "preact-render-to-string";
import { escapeHtml } from "../../questions/html.js";
import { layOutPassages } from "../../questions/passage.js";
import { placeScoringNotes } from "../../questions/scoring-notes.js";
import type { Words } from "../../questions/words/words.js";
import { addImageSizes } from "./figures.js";
import { paperAnchor, PaperFrame, type Printable } from "./frame.js";
import { AnswerKey } from "./key.js";
import { PassageView } from "./passage.js";
import { QuestionView } from "./question.js";
import { RESULT_STYLE, ResultView, type PrintableResult } from "./result.js";
import { SectionHeading } from "./section.js";
import { PAPER_STYLE, QUESTION_STYLE } from "./style.js";
import { WordsContext } from "./words-context.js";

export const PAGE_SIZES = ["a4", "letter"] as const;

export interface PrintLayout {
  pageSize: (typeof PAGE_SIZES)[number];
  isKey: boolean;
  /** Whether CSS prints the code and the page number on each page. A PDF gets them later, with the page count. */
  hasFooters: boolean;
}

/** What the footers of a paper's pages are made from. */
export interface PaperFooter {
  code: string;
  words: Words;
}

function Paper({ paper }: { paper: Printable }) {
  const showsPoints = paper.questions.some(({ points }) => points !== 1);
  const notes = placeScoringNotes(paper.questions, paper.words);
  return (
    <PaperFrame paper={paper} kind="paper">
      {notes.atTop.map((note) => (
        <p class="scoring">{note}</p>
      ))}
      <div class={paper.columns === 2 ? "questions two-columns" : "questions"}>
        {layOutPassages(paper.questions.length, paper.passages).map(({ position, passage }) => (
          <>
            <SectionHeading sections={paper.sections} position={position} />
            <PassageView passage={passage} sourceOf={paper.sourceOf} />
            <QuestionView
              question={paper.questions[position]!}
              label={`${position + 1}.`}
              sourceOf={paper.sourceOf}
              showsPoints={showsPoints}
              scoringNote={notes.atQuestion[position]}
            />
          </>
        ))}
      </div>
      <p class="end">{paper.words.hints.end}</p>
    </PaperFrame>
  );
}

/** Each paper gets its own named CSS page, so that its footer shows its own code and its page numbers start from 1. */
function footerCss({ code, words }: PaperFooter): string {
  const [before, after] = words.labels.page.split("{n}");
  const name = paperAnchor(code);
  const footerFont = "font: 8.5pt Arial, sans-serif";
  return `#${name} { page: ${name}; }
@page ${name} { counter-increment: ${name}; @bottom-left { content: "${code}"; ${footerFont} } @bottom-right { content: "${before!}" counter(${name}) "${after!}"; ${footerFont} } }`;
}

/** The start of a document that will hold these papers. */
export function writeDocumentStart(
  title: string,
  papers: readonly PaperFooter[],
  { pageSize, hasFooters }: PrintLayout,
): string {
  return `<!doctype html>
<html lang="${papers[0]!.words.tag}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>
@page { size: ${pageSize}; margin: 15mm 17mm 19mm; }${PAPER_STYLE}${QUESTION_STYLE}${RESULT_STYLE}${hasFooters ? papers.map(footerCss).join("\n") : ""}
</style>
</head>
<body>
`;
}

export const DOCUMENT_END = "</body>\n</html>\n";

export function writePaper(paper: Printable, { isKey }: PrintLayout, result?: PrintableResult): string {
  const view = result ? (
    <ResultView paper={paper} result={result} />
  ) : isKey ? (
    <AnswerKey paper={paper} />
  ) : (
    <Paper paper={paper} />
  );
  return `${addImageSizes(renderToString(<WordsContext.Provider value={paper.words}>{view}</WordsContext.Provider>))}\n`;
}
