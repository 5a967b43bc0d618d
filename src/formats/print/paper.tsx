// Renders questionnaires, or their answer keys, as one HTML document that loads no other files.
import type { ComponentChildren } from "preact";
import { renderToString } from "preact-render-to-string";
import { encode } from "uqr";
import type { PaperSection } from "../../assembly/sections.js";
import { escapeHtml } from "../../questions/html.js";
import { layOutPassages, type PresentedPassage } from "../../questions/passage.js";
import type { PresentedQuestion } from "../../questions/present.js";
import { placeScoringNotes } from "../../questions/scoring-notes.js";
import { plural } from "../../wording.js";
import { PassageView } from "./passage.js";
import { QuestionView, RichText, type ImageSource } from "./question.js";
import { SectionHeading } from "./section.js";
import { PAPER_STYLE, QUESTION_STYLE } from "./style.js";

export const PAGE_SIZES = ["a4", "letter"] as const;

export interface Printable {
  code: string;
  title: string;
  instructions?: string;
  sections: readonly PaperSection[];
  candidate: string | null;
  voided: boolean;
  /** The questions include their right answers only when an answer key is printed. */
  questions: (PresentedQuestion & { rubric?: string; dropped?: boolean })[];
  passages?: PresentedPassage[];
  sourceOf: ImageSource;
}

export interface PrintLayout {
  pageSize: (typeof PAGE_SIZES)[number];
  isKey: boolean;
  /** Whether CSS prints the code and the page number on each page. A PDF gets them later, with the page count. */
  hasFooters: boolean;
}

/** The id of a paper's element. In a PDF, it names the page on which the paper starts. */
export const paperAnchor = (code: string) => `paper-${code}`;

function QrCode({ text }: { text: string }) {
  const { data, size } = encode(text, { ecc: "Q", border: 0 });
  const path = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  return (
    <svg viewBox={`0 0 ${size} ${size}`} role="img" aria-label="The code as QR" shape-rendering="crispEdges">
      <path d={path} />
    </svg>
  );
}

function PaperFrame({ paper, isKey, children }: { paper: Printable; isKey: boolean; children: ComponentChildren }) {
  const { code, title, instructions, candidate, voided, questions } = paper;
  const points = questions.reduce((sum, question) => sum + question.points, 0);
  const summary = [
    voided && "VOID",
    isKey && "Answer key",
    isKey && candidate,
    plural(questions.length, "question"),
    plural(points, "point"),
  ];
  return (
    <article class="paper" id={paperAnchor(code)}>
      <header>
        <div>
          <h1 dir="auto">{title}</h1>
          <p class="summary">{summary.filter(Boolean).join(" · ")}</p>
          {!isKey && (
            <p class="fields">
              <span>Name: {candidate === null ? <span class="line" /> : <b dir="auto">{candidate}</b>}</span>
              <span>
                Date: <span class="line" />
              </span>
            </p>
          )}
        </div>
        <div class="code">
          {!isKey && <QrCode text={code} />}
          <a href={`#${paperAnchor(code)}`}>{code}</a>
        </div>
        {!isKey && instructions && (
          <p class="instructions" dir="auto">
            {instructions}
          </p>
        )}
      </header>
      {children}
    </article>
  );
}

function Paper({ paper }: { paper: Printable }) {
  const showsPoints = paper.questions.some(({ points }) => points !== 1);
  const notes = placeScoringNotes(paper.questions);
  return (
    <PaperFrame paper={paper} isKey={false}>
      {notes.atTop.map((note) => (
        <p class="scoring">{note}</p>
      ))}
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
      <p class="end">End of the paper</p>
    </PaperFrame>
  );
}

/** Shows what a person needs for marking besides the key: the right choices' texts, accepted answers, or the rubric. */
export function KeyDetails({
  question,
  sourceOf,
}: {
  question: Printable["questions"][number];
  sourceOf: ImageSource;
}) {
  const { format, rubric, blanks = [question], unit = "" } = question;
  const renderText = (text: string) => <RichText text={text} context={{ format, sourceOf }} />;
  const parts = blanks.map(({ choices, answers = [] }) => [
    answers
      .map(({ text, value, tolerance, credit = 1 }) =>
        [text ?? value, tolerance ? `± ${tolerance}` : "", unit, credit < 1 ? `(${Math.round(100 * credit)}%)` : ""]
          .filter((word) => word !== "")
          .join(" "),
      )
      .join(" or "),
    choices.filter(({ correct }) => correct).map(({ text }) => renderText(text)),
  ]);
  return (
    <>
      {parts.length === 1
        ? parts
        : parts.map((part, position) => (
            <div class="blank-key">
              ({position + 1}) {part}
            </div>
          ))}
      {rubric && renderText(rubric)}
    </>
  );
}

function AnswerKey({ paper }: { paper: Printable }) {
  return (
    <PaperFrame paper={paper} isKey>
      <table class="key">
        <thead>
          <tr>
            {["No.", "Answer", "Details", "Points", "Question"].map((heading) => (
              <th>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {paper.questions.map((question, position) => (
            <tr>
              <td>{position + 1}</td>
              <td class="answer" dir="auto">
                {[question.correct ?? "Essay"].flat().join(question.blanks ? " | " : ", ")}
              </td>
              <td>
                <KeyDetails question={question} sourceOf={paper.sourceOf} />
              </td>
              <td>{question.dropped ? "dropped" : question.points}</td>
              <td class="id">{question.id}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </PaperFrame>
  );
}

/** Each paper gets its own named CSS page, so that its footer shows its own code and its page numbers start from 1. */
function footerCss(code: string): string {
  const name = paperAnchor(code);
  const footerFont = "font: 8.5pt Arial, sans-serif";
  return `#${name} { page: ${name}; }
@page ${name} { counter-increment: ${name}; @bottom-left { content: "${code}"; ${footerFont} } @bottom-right { content: "Page " counter(${name}); ${footerFont} } }`;
}

/** The start of a document that will hold the papers with these codes. */
export function writeDocumentStart(
  title: string,
  codes: readonly string[],
  { pageSize, hasFooters }: PrintLayout,
): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>
@page { size: ${pageSize}; margin: 15mm 17mm 19mm; }${PAPER_STYLE}${QUESTION_STYLE}${hasFooters ? codes.map(footerCss).join("\n") : ""}
</style>
</head>
<body>
`;
}

export const DOCUMENT_END = "</body>\n</html>\n";

export function writePaper(paper: Printable, { isKey }: PrintLayout): string {
  return `${renderToString(isKey ? <AnswerKey paper={paper} /> : <Paper paper={paper} />)}\n`;
}
