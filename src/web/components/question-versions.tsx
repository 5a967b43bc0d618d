// Shows the versions of a question that are on papers, with the key that marks them now and after a regrade.
import { RichText, type ImageSource } from "../../formats/print/question.js";
import { compareKey, type QuestionVersion } from "../../marks/versions.js";
import { presentUnshuffled } from "../../questions/present.js";
import { choiceLabel, isChoicePart, type Blank, type Question } from "../../questions/question.js";
import { applyKey, listRewordedChoices } from "../../scoring/apply-key.js";
import { plural, quote } from "../../wording.js";
import { Time } from "./data-display.js";
import { Checkbox, Form, ListError } from "./form.js";
import { Card } from "./layout.js";
import { QuestionPreview } from "./question-preview.js";
import { AskForPreview } from "./score-preview.js";

/** The parts of a key that a printed key leaves out. */
function listKeyExtras(part: Question | Blank): string[] {
  if (part.type === "fill-in-blanks")
    return part.blanks.flatMap((blank, position) =>
      listKeyExtras(blank).map((extra) => `Blank ${position + 1}: ${extra}`),
    );
  if (part.type === "numerical") return (part.acceptedTexts ?? []).map(({ text }) => `${quote(text)} is accepted.`);
  if (!isChoicePart(part)) return [];
  return part.choices.flatMap(({ credit }, position) =>
    credit === undefined ? [] : `${choiceLabel(position)} has a credit of ${credit}.`,
  );
}

interface VersionProps {
  version: QuestionVersion;
  sourceOf: ImageSource;
}

function KeyedQuestion({ version, sourceOf, title, keyed }: VersionProps & { title: string; keyed: Question }) {
  return (
    <div>
      <h3>{title}</h3>
      <QuestionPreview
        question={presentUnshuffled({ id: version.id, slot: version.slot, ...keyed })}
        sourceOf={sourceOf}
      />
      <p class="key-note">{listKeyExtras(keyed).join(" ")}</p>
    </div>
  );
}

/** `current` is the question whose key a regrade would apply. */
export function VersionComparison({ version, current, sourceOf }: VersionProps & { current: Question }) {
  const after = applyKey(version.issued, current);
  const renderText = (text: string, { format }: Question) => <RichText text={text} context={{ format, sourceOf }} />;
  return (
    <>
      <p>
        <b>{plural(version.papers, "paper")}</b> with version {version.version}, written <Time at={version.createdAt} />
      </p>
      <div class="columns even">
        <KeyedQuestion version={version} sourceOf={sourceOf} title="The key now" keyed={version.keyed} />
        {after ? (
          <KeyedQuestion version={version} sourceOf={sourceOf} title="The key after marking again" keyed={after} />
        ) : (
          <p class="notice">
            The current key cannot mark these papers. For example, its right choice was not printed on them, or they
            asked for another unit. They keep their key. If you only corrected the spelling of the right choice, give it
            the text that it has on these papers, and save. Otherwise, if their key is wrong, use “Was this question
            faulty?” below, or mark the papers by hand.
          </p>
        )}
      </div>
      {after &&
        listRewordedChoices(version.issued, current).map(([onPaper, now]) => (
          <div class="notice reworded">
            These papers say “{renderText(onPaper, version.issued)}” where the question now says “
            {renderText(now, current)}”. Marking again treats the two as the same choice. If they are not the same, tick
            it as different in the editor.
          </div>
        ))}
    </>
  );
}

/** Lists the versions that the current key does not mark, and lets the author pick those to regrade. */
export function EarlierVersions({
  versions,
  current,
  sourceOf,
}: {
  versions: QuestionVersion[];
  current: Question;
  sourceOf: ImageSource;
}) {
  const earlier = versions.filter((version) => version.papers > 0 && compareKey(version, current) !== "current-key");
  if (earlier.length === 0) return null;
  const regradable = earlier.filter((version) => compareKey(version, current) === "earlier-key");
  const papers = earlier.reduce((sum, version) => sum + version.papers, 0);
  return (
    <Card title={`An earlier answer key still marks ${plural(papers, "paper")}`}>
      <p>
        If you changed this into a different question, you do not need to do anything.
        {regradable.length > 0 && " If an earlier key was a mistake, mark its papers again with the current key."}
      </p>
      <Form name="regrade">
        <AskForPreview />
        {earlier.map((version) => (
          <div class="item">
            <VersionComparison version={version} current={current} sourceOf={sourceOf} />
            {regradable.includes(version) && (
              <Checkbox
                name="versions"
                value={String(version.version)}
                label={`Mark the papers with version ${version.version} again`}
                checked={regradable.length === 1}
              />
            )}
          </div>
        ))}
        <ListError name="versions" label="The versions" />
        {regradable.length > 0 && <button>See whose scores would change</button>}
      </Form>
    </Card>
  );
}
