import { sectionStartingAt, type PaperSection } from "../../assembly/sections.js";

export const sectionTitle = ({ title, number }: PaperSection) => title ?? `Section ${number}`;

/** The title and the instructions of the section that starts at this question, or nothing if none starts there. */
export function SectionHeading({ sections, position }: { sections: readonly PaperSection[]; position: number }) {
  const section = sectionStartingAt(sections, position);
  if (!section) return null;
  return (
    <div class="section-heading">
      <h2 dir="auto">{sectionTitle(section)}</h2>
      {section.instructions && <p dir="auto">{section.instructions}</p>}
    </div>
  );
}
