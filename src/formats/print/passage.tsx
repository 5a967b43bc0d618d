// A passage as a candidate sees it, on screen and on paper.
import { introducePassage, type Passage, type PresentedPassage } from "../../questions/passage.js";
import { imagesBelow } from "../../questions/texts.js";
import { RichText, type ImageSource } from "./question.js";
import { useWords } from "./words-context.js";

export const PASSAGE_STYLE = `
.passage { margin: 0 0 .95em; break-after: avoid; }
.passage.short { break-inside: avoid; }
.passage .lead { margin: 0 0 .35em; font-weight: 700; break-after: avoid; }
.passage .shared { margin-inline: 1px; padding: .6em .8em; border: 1px solid #888; box-decoration-break: clone; orphans: 3; widows: 3; }
.passage .shared .text > :last-child { margin-bottom: 0; }
.passage .heading { margin: 0 0 .35em; font-weight: 700; text-align: center; overflow-wrap: anywhere; break-after: avoid; }
.passage figure { margin: .5em 0 0; text-align: center; }
.passage img { max-width: 100%; max-height: 190mm; object-fit: contain; vertical-align: middle; }
.passage tr { break-inside: avoid; }
`;

/** A longer passage may continue on the next page, so that it does not leave most of a page empty. */
const MAX_UNBROKEN_LENGTH = 1200;

export function PassageView(props: { passage: Passage | PresentedPassage | undefined; sourceOf: ImageSource }) {
  const { passage, sourceOf } = props;
  const words = useWords();
  if (!passage) return null;
  const lead = "questions" in passage && introducePassage(passage, words);
  return (
    <div class={passage.text.length > MAX_UNBROKEN_LENGTH ? "passage" : "passage short"}>
      {lead && <p class="lead">{lead}</p>}
      <div class="shared">
        {passage.title && (
          <p class="heading" dir="auto">
            {passage.title}
          </p>
        )}
        <RichText text={passage.text} context={{ format: passage.format, sourceOf }} />
        {imagesBelow(passage).map(({ name, alt = "" }) => {
          const src = sourceOf(name);
          return (
            <figure>
              {src === undefined ? <span class="missing">Missing image: {name}</span> : <img src={src} alt={alt} />}
            </figure>
          );
        })}
      </div>
    </div>
  );
}
