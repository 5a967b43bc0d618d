// Compares what the clients were told with the ledger's rows, using none of the service's own code.
export const MAX_OVERLAP = 2;

export const readLedger = (db) => db.$queryRaw`
  SELECT slug AS bank, code, slots, candidate, exam FROM questionnaires JOIN banks ON id = bank_id ORDER BY bank_id, position`;

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

export const successesOf = (requests) =>
  requests.flatMap(({ answers }) => answers.find(({ status }) => status === 201) ?? []);

/** The kinds of violation that there are, each with an example. */
export function check(ledger, requests, leastSuccesses) {
  const found = {};
  for (const [set, rows] of groupBy(ledger, ({ bank, slots }) => `${bank} ${slots.toSorted()}`))
    if (rows.length > 1) found["a set twice"] = set;

  const byRequest = groupBy(ledger, ({ candidate }) => candidate.split(" ")[0]);
  for (const { key, order, answers } of requests) {
    const rows = byRequest.get(key) ?? [];
    const stored = new Set(
      rows.map(({ code, candidate, slots }) => `${code} ${candidate} ${slots.map((slot) => `q${slot}`)}`),
    );
    const told = answers.flatMap(({ status, body }) => (status === 201 ? body.data : []));
    if (told.some(({ code, candidate, questionIds }) => !stored.has(`${code} ${candidate} ${questionIds}`)))
      found["an acknowledged questionnaire lost"] = key;
    if (rows.length > order.candidates.length) found["a request carried out twice"] = key;
    if (rows.length > 0 && rows.length < order.candidates.length) found["half a batch"] = key;
    if (rows.length > 0 && told.length === 0) found["a refused request carried out"] = key;
    const odd = answers.find(
      ({ status, retryAfter }) => ![201, 409, "lost"].includes(status) && !(status === 503 && retryAfter),
    );
    if (odd) found["an unexpected answer"] = JSON.stringify(odd);
  }

  for (const papers of groupBy(
    ledger.filter(({ exam }) => exam),
    ({ bank }) => bank,
  ).values()) {
    papers.forEach(({ code, slots }, place) => {
      const other = papers
        .slice(0, place)
        .find((earlier) => earlier.slots.filter((slot) => slots.includes(slot)).length > MAX_OVERLAP);
      if (other) found["the overlap exceeded"] = `${other.code} and ${code}`;
    });
  }
  for (const kind of ["size", "exam"]) {
    const { length } = successesOf(requests.filter(({ order }) => kind in order));
    if (length < leastSuccesses) found["too few successes"] = `${length} by ${kind}`;
  }
  return found;
}
