// Searches for sets that follow an exam's rules. If it finds too few, the error says whether more are proven impossible
// or were only not found.
import type { RuleName } from "../assembly/exam-rules.js";
import type { CatalogEntry } from "../assembly/pools.js";
import { selectCompatibleSets } from "../assembly/rules/backtracking.js";
import { measureUseSpread } from "../assembly/rules/balance.js";
import { countedSize, maxPapers } from "../assembly/rules/bounds.js";
import { chooseDesign } from "../assembly/rules/choose-design.js";
import type { Design } from "../assembly/rules/design.js";
import type { RuleModel } from "../assembly/rules/model.js";
import { forcedSlots, freeOverlap } from "../assembly/rules/overlap-rule.js";
import {
  canEnumerate,
  remainingByBounds,
  remainingByEnumeration,
  type RemainingCapacity,
} from "../assembly/rules/remaining-capacity.js";
import { createSearch, type Search } from "../assembly/rules/search.js";
import { loadSnapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import type { Exam } from "../exams/exams.js";
import { loadHistory, loadUsedSets } from "../exams/history.js";
import { countIssued } from "../ledger/count-issued.js";
import { phrase, setOption, type Message } from "../messages.js";
import { identityOf, type Candidate } from "../requests/candidate.js";
import { secureRandom } from "../sequences/index.js";
import { runInTimeSlices } from "../time-slicing.js";
import { formatNumber, plural, quoteList } from "../wording.js";
import { exhaustedError } from "./exhausted.js";
import { SEARCH_SECONDS } from "./order.js";
import type { IssueRequest } from "./request.js";
import { requireUnseenQuestions } from "./seen-elsewhere.js";

/** The time allowed for evening out the use of questions, unless the request sets its own time limit. */
const BALANCE_MS = 8000;
/** The search time that a request gets even if it used up its time limit while it waited in the queue. */
const MIN_SEARCH_MS = 1000;

export interface SearchRequest extends IssueRequest {
  exam: Exam;
  design: Design | undefined;
  candidates: readonly (Candidate | null)[];
}

export async function startSearch(tx: Db, request: SearchRequest, firstModel: RuleModel) {
  const { bank, exam, order, random = secureRandom, onProgress } = request;
  const candidates = request.candidates.map((candidate) => candidate && identityOf(candidate));
  const recipients = { candidates: request.candidates, matchByName: order.matchByName };
  const { model, history } = await loadHistory(tx, bank, exam.slug, firstModel, recipients);
  const { space, rules } = model;
  const wanted = candidates.length;
  requireUnseenQuestions(model, history.seenElsewhere, request.candidates);
  const explanation = explainForcedQuestions(model, (await loadSnapshot(tx, bank)).catalog);
  const requireCapacity = (capacity: RemainingCapacity) => {
    if (capacity.most < wanted) throw exhaustedError(space, order, wanted, capacity, explanation);
  };
  if (
    space.count < bank.issuedCount + BigInt(wanted) ||
    maxPapers(space, freeOverlap(model)) < history.papers.length + wanted
  ) {
    requireCapacity(
      await runInTimeSlices(
        remainingByBounds(model, history.papers, space.count - (await countIssued(tx, bank, space))),
      ),
    );
  }

  const fitted = chooseDesign(model, history.papers, request.design, random);
  // Used sets are loaded in advance only for a small space. In a large space very few sets are used, and the ledger's
  // unique index rejects those on insert.
  let used = canEnumerate(space) ? await loadUsedSets(tx, bank, model) : [];
  function newSearch(): Search {
    const started = createSearch(model, history, candidates, fitted, random);
    started.forbid(used);
    return started;
  }
  let search = newSearch();
  const named = rules.retakes === "fresh" ? candidates.filter((candidate) => candidate !== null) : [];
  const repeatsCandidate = new Set(named).size < named.length;
  const hasRetakes = repeatsCandidate || history.byCandidate.size > 0;
  const differsByCandidate = hasRetakes || history.seenElsewhere.size > 0;
  const deadline = Math.max(
    request.receivedAt + 1000 * (order.timeLimit ?? SEARCH_SECONDS),
    performance.now() + Math.min(MIN_SEARCH_MS, 1000 * (order.timeLimit ?? 1)),
  );
  const run = <T>(steps: Generator<void, T>) => runInTimeSlices(steps, () => onProgress?.(search.settled(), wanted));

  /** Goes through a small space set by set. Returns true if that gives the papers, and throws if it proves too few. */
  async function searchExhaustively(): Promise<boolean> {
    if (!canEnumerate(space)) return false;
    const capacity = await run(remainingByEnumeration(model, history.papers, used));
    if (capacity.isExact) requireCapacity(capacity);
    const { sets, isLargest } = await run(selectCompatibleSets(model, capacity.allowed, wanted, random));
    requireCapacity(isLargest ? { most: BigInt(sets.length), isExact: true, rule: "maxOverlap" } : capacity);
    // The sets were chosen without a look at what each candidate has seen.
    if (sets.length < wanted || differsByCandidate) return false;
    search = newSearch();
    search.adopt(sets);
    return true;
  }

  /** Finds sets that follow every rule. If it is called again after `forbid`, it continues the same search. */
  async function find(): Promise<number[][]> {
    const isFound =
      (await run(search.fill(deadline))) || (await searchExhaustively()) || (await run(search.anneal(deadline)));
    if (!isFound)
      throw await rulesUnmetError(search, model, wanted, performance.now() >= deadline, hasRetakes, explanation);
    const remainingMs = Math.min(deadline - performance.now(), order.timeLimit === undefined ? BALANCE_MS : Infinity);
    if (rules.balance) await run(search.evenOut(performance.now() + Math.max(remainingMs, MIN_SEARCH_MS)));
    return search.sets();
  }

  function forbid(sets: number[][]): void {
    used = used.concat(sets);
    // A search cannot change a paper once it has chosen the same candidate's next paper, so it must start again.
    if (repeatsCandidate) search = newSearch();
    else search.forbid(sets);
  }
  const spread = (sets: number[][]) => measureUseSpread(space, history.uses, sets);
  return { find, forbid, spread, design: fitted?.design };
}

function explainForcedQuestions(model: RuleModel, catalog: readonly CatalogEntry[]): Message {
  const ids = forcedSlots(model).map((slot) => catalog[slot]!.id);
  return ids.length === 0
    ? ""
    : phrase` Every new paper must have ${quoteList(ids)}, which some earlier papers do not have. Such questions count towards ${{ field: "maxOverlap" }}, so add questions to their section.`;
}

async function rulesUnmetError(
  search: Search,
  model: RuleModel,
  wanted: number,
  ranOutOfTime: boolean,
  hasRetakes: boolean,
  explanation: Message,
): Promise<QuizmintError> {
  const { rules, space } = model;
  const found = Math.min(await runInTimeSlices(search.countFound()), wanted - 1);
  const obstacle = search.obstacle();
  const activeRules = (
    [
      "maxOverlap",
      "totalDifficulty",
      "totalPoints",
      "neverTogether",
      "alwaysTogether",
      "retakes",
      "balance",
      "avoidExams",
    ] as const
  ).filter((rule) => rules[rule] !== undefined && (rule !== "maxOverlap" || freeOverlap(model) < countedSize(space)));
  // The search reports "retakes" for any limit that comes from what a candidate has seen.
  const isUnnamed = obstacle === "issued" || obstacle === undefined;
  const rule: RuleName | undefined = isUnnamed
    ? activeRules[0]
    : obstacle === "retakes" && !hasRetakes
      ? "avoidExams"
      : obstacle;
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
    ...phrase`${explanation}`,
    ranOutOfTime ? setOption("timeLimit", { goal: "To search for longer" }) : "",
  ];
  return new QuizmintError("rules-unmet", message, { found, rule });
}
