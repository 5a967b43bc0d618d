// What docs/rules.md promises, worked out by brute force. It shares no code with the product. A question is
// { id, topic, difficulty, points, retired }, and a paper is { ids, exam, candidate, registered }.

export const keyOf = (ids) => ids.toSorted().join();
export const sharedBy = (a, b) => a.filter((id) => b.includes(id));
export const timesOn = (papers, id) => papers.filter(({ ids }) => ids.includes(id)).length;

const choose = (items, count) =>
  count === 0
    ? [[]]
    : items.flatMap((item, place) => choose(items.slice(place + 1), count - 1).map((rest) => [item, ...rest]));

export function poolsOf(questions, sections) {
  let left = questions.filter(({ retired }) => !retired);
  return sections.flatMap(({ pick, topic, ids, per }) => {
    const fits = (question) => (!topic || question.topic === topic) && (!ids || ids.includes(question.id));
    const taken = left.filter(fits);
    left = left.filter((question) => !fits(question));
    const topics = [...new Set(taken.map((question) => question.topic))];
    const groups = per && taken.length > 0 ? topics.map((name) => taken.filter((one) => one.topic === name)) : [taken];
    return groups.map((group) => ({ pick, ids: group.map(({ id }) => id) }));
  });
}

/** The state of an exam, or of a bare size if `slug` is undefined. */
export function analyse({ questions, ledger }, { slug, sections, rules }) {
  const question = (id) => questions.find((one) => one.id === id);
  const active = (ids) => ids.filter((id) => !question(id).retired);
  const pools = poolsOf(questions, sections);
  const poolOf = (id) => pools.findIndex(({ ids }) => ids.includes(id));
  const always = (rules.alwaysTogether ?? []).map(active);
  const never = (rules.neverTogether ?? []).map(active);
  const papers = ledger.filter(({ exam }) => exam === slug);
  const sets = pools.reduce(
    (starts, { ids, pick }) => choose(ids, pick).flatMap((part) => starts.map((start) => [...start, ...part])),
    [[]],
  );
  const usedKeys = new Set(ledger.map(({ ids }) => keyOf(ids)));
  const unused = sets.filter((ids) => !usedKeys.has(keyOf(ids)));
  const uncounted = pools
    .flatMap(({ ids, pick }) => (ids.length === pick ? ids : []))
    .filter((id) => papers.every(({ ids, registered }) => registered || ids.includes(id)));
  const overlap = (a, b) => a.reduce((sum, id) => sum + (b.includes(id) && !uncounted.includes(id) ? 1 : 0), 0);
  const limit = rules.maxOverlap ?? Infinity;
  const isInBand = (ids, field, band) => {
    const total = ids.reduce((sum, id) => sum + question(id)[field], 0);
    return !band || (total >= band.min && total <= band.max);
  };
  const allowed = unused.filter(
    (ids) =>
      isInBand(ids, "difficulty", rules.totalDifficulty) &&
      isInBand(ids, "points", rules.totalPoints) &&
      never.every((list) => sharedBy(list, ids).length <= 1) &&
      always.every((list) => [0, list.length].includes(sharedBy(list, ids).length)) &&
      papers.every((paper) => overlap(ids, paper.ids) <= limit),
  );
  const isShort = pools.some(({ ids, pick }) => ids.length < pick);
  const rulesClash = always.some(
    (list) =>
      new Set(list.map(poolOf)).size > 1 ||
      (poolOf(list[0]) !== -1 && never.some((other) => sharedBy(list, other).length > 1)),
  );
  return { pools, papers, sets, unused, allowed, overlap, limit, always, isShort, isUnfit: isShort || rulesClash };
}

/** The most papers that fit together. If there are too many ways to try, `isExact` is false and more may fit. */
export function mostPapers({ allowed, overlap, limit }) {
  if (allowed.every((ids) => limit >= ids.length - 1)) return { most: allowed.length, isExact: true };
  let [most, steps] = [0, 50_000];
  (function extend(count, options) {
    most = Math.max(most, count);
    for (let next = 0; count + options.length - next > most && steps > 0; next++) {
      steps -= options.length - next;
      const rest = options.slice(next + 1).filter((other) => overlap(options[next], other) <= limit);
      extend(count + 1, rest);
    }
  })(0, allowed);
  return { most, isExact: steps > 0 };
}

/** Whether a paper gives a candidate the questions that they have seen least. */
export function isFreshest({ pools, always }, seenPapers, ids) {
  const seen = (id) => timesOn(seenPapers, id);
  return pools.every((pool) => {
    const taken = sharedBy(pool.ids, ids);
    const lists = always.filter((list) => list.length > 1 && pool.ids.includes(list[0]));
    if (lists.length === 0)
      return pool.ids.every((id) => taken.includes(id) || taken.every((other) => seen(other) <= seen(id)));
    // Lists come whole, so the only promise is that unseen questions are taken if they can fill the section.
    const keepsLists = (part) => lists.every((list) => [0, list.length].includes(sharedBy(list, part).length));
    const unseen = pool.ids.filter((id) => seen(id) === 0);
    return !choose(unseen, pool.pick).some(keepsLists) || taken.every((id) => seen(id) === 0);
  });
}

export function spreadOf({ pools }, papers) {
  const counts = pools.map(({ ids }) => ids.map((id) => timesOn(papers, id)));
  return Math.max(...counts.map((uses) => Math.max(...uses) - Math.min(...uses)));
}
