// Some tables say inside each choice whether it is right: "Rome (true)", "Oslo (false)", or only "Rome ✓".
import { hintOfHeading, saysRight } from "./heading-hints.js";
import { parseTrueFalse } from "./vocabulary.js";

const MARK = /[([]([^()[\]]{1,14})[)\]]$|[✓✔✅]\ufe0f?$|^[✓✔✅]\ufe0f?/u;

/** Returns a choice without its mark, and what the mark says. */
export function readMark(choice: string): { text: string; isRight?: boolean } {
  const [mark, word] = MARK.exec(choice) ?? [];
  if (mark === undefined) return { text: choice };
  const verdictOf = (text: string) =>
    parseTrueFalse(text) ??
    (hintOfHeading(text) === "wrong" ? false : (hintOfHeading(text) && saysRight(text)) || undefined);
  const isRight = word === undefined || (word.length > 2 ? verdictOf(word) : undefined);
  return isRight === undefined ? { text: choice } : { text: choice.replace(MARK, "").trim(), isRight };
}

/** Whether most rows mark some of their choices as right, with a word, a tick or a star. */
export function findMarkedChoices(rows: readonly (readonly string[])[]): "verdict" | "star" | undefined {
  const areMost = (isMarked: (choice: string) => unknown) =>
    rows.filter((choices) => choices.some(isMarked) && !choices.every(isMarked)).length > 0.7 * rows.length;
  if (areMost((choice) => readMark(choice).isRight)) return "verdict";
  return areMost((choice) => choice.startsWith("*") !== choice.endsWith("*")) ? "star" : undefined;
}
