import { formatNumber } from "../../wording.js";

const MOST_SHOWN = 50;

/** Messages name the options of the API. A page offers controls for those instead. */
export function inPageTerms(message: string): string {
  return message
    .replace(/Set the option replace to/, "Tick the box for replacing, to")
    .replace("Pick another slug", "Pick another name")
    .replace(/(\d{4}-\d\d-\d\d)T(\d\d:\d\d)[\d:.]+Z/g, "$1 $2 UTC")
    .replace(/^totalDifficulty needs/, "Making papers equally hard needs")
    .replace(/\btotal(Difficulty|Points)\b/g, (_, what: string) => `the band for ${what.toLowerCase()}`)
    .replace(/ (?:Set the option|Give each column a role with|The option columns).*$/s, "")
    .replace(/(?:; the option skipInvalid|, or set the option) [^.]*/, "")
    .replace(/, give it a longer timeLimit/, "")
    .replace(/\bmaxOverlap\b/g, "the overlap limit");
}

export function Problems({ problems }: { problems: readonly { message: string; severity?: string }[] }) {
  if (problems.length === 0) return null;
  return (
    <ul class="problems">
      {problems.slice(0, MOST_SHOWN).map(({ message, severity }) => (
        <li>
          {severity && <span class={`badge ${severity === "error" ? "bad" : "warn"}`}>{severity}</span>}{" "}
          {inPageTerms(message)}
        </li>
      ))}
      {problems.length > MOST_SHOWN && <li>and {formatNumber(problems.length - MOST_SHOWN)} more</li>}
    </ul>
  );
}
