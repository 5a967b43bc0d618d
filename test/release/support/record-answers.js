// Asks a release for everything that it can say about its data. No request here changes anything.

/** A request is `[method, path, body]`. */
async function* listRequests(api) {
  const get = (path) => ["GET", path];
  yield* ["/banks", "/banks?archived=true", "/keys", "/platforms"].map(get);
  yield get("/banks/revised/images/shape.svg");
  for (const bank of ["/banks/revised", "/banks/science", "/banks/archived"]) {
    const parts = ["questions", "questions?retired=true", "near-duplicates", "exams", "capacity?size=1", "statistics"];
    const ledgers = ["", ".csv", "?voided=true", "?candidate=Candidate%201"].map((end) => `questionnaires${end}`);
    yield get(bank);
    yield* [...parts, ...ledgers, "gradebook", "key-table"].map((part) => get(`${bank}/${part}`));

    for (const { slug } of (await api.get(`${bank}/exams`)).data) {
      yield* [`exams/${slug}`, `exams/${slug}/report`].map((part) => get(`${bank}/${part}`));
      yield* ["capacity", "gradebook", "statistics"].map((part) => get(`${bank}/${part}?exam=${slug}`));
    }
    const { data: papers } = await api.get(`${bank}/questionnaires`);
    for (const { code, questionIds } of papers) {
      yield* ["", "?answers=true", "/responses"].map((end) => get(`/questionnaires/${code}${end}`));
      if (questionIds.includes("pictured")) yield get(`/questionnaires/${code}/images/shape.svg`);
    }
    for (const { code, index, questionIds } of [papers[0], papers.at(-1)]) {
      yield get(`${bank}/sets/${index}`);
      yield get(`${bank}/questionnaires?batch=${code}`);
      yield get(`${bank}/questionnaires?question=${questionIds[0]}`);
      yield ["POST", `${bank}/checks`, { questionIds: questionIds.toReversed() }];
    }
  }
  yield ["POST", "/banks/science/checks", { questionIds: ["bio-01", "phy-01", "ast-01"], closest: 3 }];
}

export async function recordAnswers(api) {
  const answers = [];
  for await (const request of listRequests(api)) {
    const { status, body } = await api.send(...request);
    // An exam that names a retired question has no capacity or report. A later build is free to give them.
    if (body.code === "too-few-questions") continue;
    const isUnanswered = status === 404 && request[1].endsWith("/responses");
    if (status >= 400 && !isUnanswered) throw new Error(`${request[1]} answered ${status}: ${body.detail}`);
    // A refusal's wording is free to change.
    answers.push({ request, status, body: status < 400 ? body : { code: body.code } });
  }
  return answers;
}
