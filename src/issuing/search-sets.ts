// Searches for sets that follow an exam's rules. If it finds too few, the error says whether more are proven impossible
// or were only not found.
import type { RuleName } from "../assembly/exam-rules.js";
import { countedSize, maxPapers } from "../assembly/rules/bounds.js";
import type { Design } from "../assembly/rules/design.js";
import type { RuleModel } from "../assembly/rules/model.js";
import {
  canEnumerate,
  remainingByBounds,
  remainingByEnumeration,
  type RemainingCapacity,
} from "../assembly/rules/remaining-capacity.js";
import { chooseDesign, createSearch, type Search } from "../assembly/rules/search.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import type { Exam } from "../exams/exams.js";
import { loadHistory, loadUsedSets } from "../exams/history.js";
import { countIssued } from "../ledger/count-issued.js";
import { phrase, setOption } from "../messages.js";
import { secureRandom } from "../sequences/index.js";
import { runInTimeSlices } from "../time-slicing.js";
import { formatNumber, plural } from "../wording.js";
import { exhaustedError } from "./exhausted.js";
import { SEARCH_SECONDS } from "./order.js";
import type { IssueRequest } from "./request.js";

/** The time allowed for evening out the use of questions, unless the request sets its own time limit. */
const BALANCE_MS = 8000;
/** The search time that a request gets even if it used up its time limit while it waited in the queue. */
const MIN_SEARCH_MS = 1000;

export interface SearchRequest extends IssueRequest {
  exam: Exam;
  design: Design | undefined;
  candidates: readonly (string | null)[];
}

export async function startSearch(tx: Db, request: SearchRequest, model: RuleModel) {
  const { bank, exam, order, candidates, random = secureRandom, onProgress } = request;
  const { space, rules } = model;
  const wanted = candidates.length;
  const history = await loadHistory(tx, bank, exam.slug, model, candidates);
  const requireCapacity = (capacity: RemainingCapacity) => {
    if (capacity.most < wanted) throw exhaustedError(space, order, wanted, capacity);
  };
  if (
    space.count < bank.issuedCount + BigInt(wanted) ||
    maxPapers(space, rules.maxOverlap) < history.papers.length + wanted
  ) {
    requireCapacity(
      await runInTimeSlices(
        remainingByBounds(model, history.papers, space.count - (await countIssued(tx, bank, space))),
      ),
    );
  }

  const design = request.design ?? (history.papers.length === 0 ? chooseDesign(model, random) : undefined);
  const search = createSearch(model, history, candidates, design, random);
  // Used sets are loaded in advance only for a small space. In a large space very few sets are used, and the ledger's
  // unique index rejects those on insert.
  const used = canEnumerate(space) ? await loadUsedSets(tx, bank, model) : undefined;
  if (used) search.forbid(used);
  const deadline = Math.max(
    request.receivedAt + 1000 * (order.timeLimit ?? SEARCH_SECONDS),
    performance.now() + Math.min(MIN_SEARCH_MS, 1000 * (order.timeLimit ?? 1)),
  );
  const run = <T>(steps: Generator<void, T>) => runInTimeSlices(steps, () => onProgress?.(search.settled(), wanted));

  /** Finds sets that follow every rule. If it is called again after `forbid`, it continues the same search. */
  async function find(): Promise<number[][]> {
    if (!(await run(search.fill(deadline)))) {
      if (used) requireCapacity(await run(remainingByEnumeration(model, history.papers, used)));
      if (!(await run(search.anneal(deadline))))
        throw await rulesUnmetError(search, model, wanted, performance.now() >= deadline, history.byCandidate.size > 0);
    }
    const remainingMs = Math.min(deadline - performance.now(), order.timeLimit === undefined ? BALANCE_MS : Infinity);
    if (rules.balance) await run(search.evenOut(performance.now() + Math.max(remainingMs, MIN_SEARCH_MS)));
    return search.sets();
  }
  return { find, forbid: search.forbid, spread: search.spread, design };
}

async function rulesUnmetError(
  search: Search,
  { rules, space }: RuleModel,
  wanted: number,
  ranOutOfTime: boolean,
  hasRetakes: boolean,
): Promise<QuizmintError> {
  const found = Math.min(await runInTimeSlices(search.countFound()), wanted - 1);
  const obstacle = search.obstacle();
  const activeRules = (
    ["maxOverlap", "totalDifficulty", "totalPoints", "neverTogether", "alwaysTogether", "retakes", "balance"] as const
  ).filter((rule) => rules[rule] !== undefined && (rule !== "maxOverlap" || rules[rule] < countedSize(space)));
  const rule: RuleName | undefined = obstacle === "issued" || obstacle === undefined ? activeRules[0] : obstacle;
  const advice =
    rule === "maxOverlap"
      ? phrase`Raise ${{ field: rule }} above ${rules.maxOverlap!}`
      : phrase`Relax ${rule ? { field: rule } : "the rules"}`;
  const message = [
    `The search found ${formatNumber(found)} of the ${plural(wanted, "questionnaire")} that you asked for, ` +
      "so none was issued. More may exist. ",
    ...advice,
    found > 0 ? `, ask for ${formatNumber(found)}` : "",
    ", or add questions.",
    hasRetakes && rule !== "retakes"
      ? " The rule for retakes also limits the search, because a candidate may get only the questions that they " +
        "have seen least often."
      : "",
    ranOutOfTime ? setOption("timeLimit", { goal: "To search for longer" }) : "",
  ];
  return new QuizmintError("rules-unmet", message, { found, rule });
}
