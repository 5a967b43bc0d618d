import { sectionStartingAt, type PaperSection } from "../../assembly/sections.js";
import { textToHtml } from "../../questions/html.js";
import { fill, type Words } from "../../questions/words/words.js";
import { findDirection } from "./direction.js";
import { useWords } from "./words-context.js";

export const sectionTitle = ({ title, number }: PaperSection, words: Words) =>
  title ?? fill(words, words.labels.section, { n: number });

/** The title and the instructions of the section that starts at this question, or nothing if none starts there. */
export function SectionHeading({ sections, position }: { sections: readonly PaperSection[]; position: number }) {
  const [section, words] = [sectionStartingAt(sections, position), useWords()];
  if (!section) return null;
  const [title, { instructions }] = [sectionTitle(section, words), section];
  const directionOf = (text: string) => findDirection(textToHtml(text), words.direction);
  return (
    <div class="section-heading">
      <h2 dir={directionOf(title)}>{title}</h2>
      {instructions && <p dir={directionOf(instructions)}>{instructions}</p>}
    </div>
  );
}
