import type { Worded } from "../../messages.js";
import { formatNumber } from "../../wording.js";
import { wordForPage } from "../wording.js";

const MAX_PROBLEMS_SHOWN = 50;

export function ProblemList({ problems }: { problems: readonly (Worded & { severity?: string })[] }) {
  if (problems.length === 0) return null;
  return (
    <ul class="problems">
      {problems.slice(0, MAX_PROBLEMS_SHOWN).map(({ severity, ...problem }) => (
        <li>
          {severity && <span class={`badge ${severity === "error" ? "bad" : "warn"}`}>{severity}</span>}{" "}
          {wordForPage(problem)}
        </li>
      ))}
      {problems.length > MAX_PROBLEMS_SHOWN && <li>and {formatNumber(problems.length - MAX_PROBLEMS_SHOWN)} more</li>}
    </ul>
  );
}
