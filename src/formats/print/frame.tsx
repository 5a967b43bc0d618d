// What a printed paper and its answer key have in common: the page's settings and the header.
import type { ComponentChildren } from "preact";
import { encode } from "uqr";
import { DEFAULT_FONT_SIZE } from "../../assembly/appearance.js";
import type { PaperSection } from "../../assembly/sections.js";
import { textToHtml } from "../../questions/html.js";
import type { PresentedPassage } from "../../questions/passage.js";
import type { PresentedQuestion } from "../../questions/present.js";
import { count, type Words } from "../../questions/words/words.js";
import { findDirection } from "./direction.js";
import type { ImageSource } from "./question.js";

/** From this size on, figures grow with the text. */
const LARGE_FONT_SIZE = 14;

export interface Printable {
  code: string;
  title: string;
  instructions?: string;
  sections: readonly PaperSection[];
  candidate: string | null;
  words: Words;
  /** The exam's language tag, which also tells a browser which fonts to prefer. */
  language: string;
  school?: string;
  /** The logo, as a data URI. */
  logo?: string;
  fontSize: number;
  columns: number;
  voided: boolean;
  /** The questions include their right answers only when an answer key is printed. */
  questions: (PresentedQuestion & { rubric?: string; dropped?: boolean })[];
  passages?: PresentedPassage[];
  sourceOf: ImageSource;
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

function Fields({
  paper: {
    candidate,
    words: { labels },
  },
}: {
  paper: Printable;
}) {
  return (
    <p class="fields">
      <span>
        {labels.name} {candidate === null ? <span class="line" /> : <b dir="auto">{candidate}</b>}
      </span>
      <span>
        {labels.date} <span class="line" />
      </span>
    </p>
  );
}

export function PaperFrame({
  paper,
  kind,
  children,
}: {
  paper: Printable;
  kind: "paper" | "key" | "result";
  children: ComponentChildren;
}) {
  const { code, title, instructions, candidate, voided, questions, words, language, school, logo } = paper;
  const [isKey, isPaper] = [kind === "key", kind === "paper"];
  const fontSize = isKey ? DEFAULT_FONT_SIZE : paper.fontSize;
  const isLarge = fontSize >= LARGE_FONT_SIZE;
  const points = questions.reduce((sum, question) => sum + question.points, 0);
  const summary = [
    voided && words.labels.void,
    ...(kind === "paper" ? [] : [words[kind].title, candidate]),
    count(words, "questions", questions.length),
    kind !== "result" && count(words, "points", points),
  ].filter(Boolean);
  return (
    <article
      class={isLarge ? "paper large" : "paper"}
      id={paperAnchor(code)}
      lang={language}
      dir={words.direction}
      style={`font-size:${fontSize}pt${isLarge ? `;--zoom:${(fontSize / 12).toFixed(2)}` : ""}`}
    >
      <header>
        <div>
          <div class="masthead">
            {logo && !isKey && <img alt="" src={logo} />}
            <div>
              {school && (
                <p class="school">
                  <bdi>{school}</bdi>
                </p>
              )}
              <h1>
                <bdi>{title}</bdi>
              </h1>
              <p class="summary">
                {summary.map((part, position) => (
                  <>
                    {position > 0 && " · "}
                    <bdi>{part}</bdi>
                  </>
                ))}
              </p>
            </div>
          </div>
          {isPaper && <Fields paper={paper} />}
        </div>
        <div class="code">
          {isPaper && <QrCode text={code} />}
          <a href={`#${paperAnchor(code)}`}>{code}</a>
        </div>
        {isPaper && instructions && (
          <p class="instructions" dir={findDirection(textToHtml(instructions), words.direction)}>
            {instructions}
          </p>
        )}
      </header>
      {children}
    </article>
  );
}
