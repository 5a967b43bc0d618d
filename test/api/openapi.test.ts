import { Validator } from "@seriousme/openapi-schema-validator";
import { routes } from "../../src/api/routes/index.js";
import { example, PIXEL } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { clientOf, useServer } from "../support/http.js";

const server = useServer(useDatabase().db);
const api = clientOf(server);

test("the document is valid OpenAPI 3.1, and has every route", async () => {
  const document = JSON.parse(await (await fetch(`${server.url}/openapi.json`)).text());
  const validator = new Validator();
  expect(await validator.validate(document)).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  for (const { name, method, path } of routes) expect(document.paths[`/v1${path}`][method].operationId).toBe(name);
  expect(
    document.paths["/v1/banks/{bank}/questionnaires"].post.requestBody.content["application/json"].schema,
  ).toMatchObject({
    additionalProperties: false,
    properties: { size: { type: "integer", maximum: 500 } },
  });
});

test("/docs takes everything from this server", async () => {
  const page = await (await fetch(`${server.url}/docs`)).text();
  const sources = Array.from(page.matchAll(/(?:src|href)="(?!data:)([^"]+)"/g), ([, source]) => source);
  expect(sources).toHaveLength(3);
  for (const source of sources) {
    expect(source).toMatch(/^\/docs\//);
    expect((await (await fetch(server.url + source)).text()).length).toBeGreaterThan(50);
  }
});

test("every route answers with exactly what the document promises", async () => {
  const params = { bank: "b", exam: "e", id: "boiling", name: "dot.png" };
  const called = new Set();
  async function call(name, body?, query = "") {
    const route = routes.find((candidate) => candidate.name === name);
    const answer = await api.send(
      route.method.toUpperCase(),
      route.path.replace(/\{(\w+)\}/g, (_, key) => params[key]) + query,
      body,
    );
    expect([name, answer.status]).toEqual([name, route.status ?? 200]);
    if (route.reply) expect(route.reply.parse(answer.body)).toEqual(answer.body);
    else
      expect(
        route.mediaTypes.some((type) => answer.headers.get("Content-Type").startsWith(type.replace(/\*|;.*/, ""))),
      ).toBe(true);
    called.add(name);
    return answer.body;
  }

  await call("createBank", { slug: "b" });
  await call("changeBank", { title: "A bank" });
  await call("importFile", example("all-types.json"));
  await call("putImage", PIXEL);
  await call("putPassage", { title: "Water", text: "Water is heated at sea level." });
  await call("getPassage");
  await call("reviseQuestion", { images: [{ name: "dot.png" }], passage: params.id });
  await call("createExam", { slug: "e", sections: [{ pick: 8 }] });
  const [{ code, index, questionIds }] = (await call("issueQuestionnaires", { exam: "e", candidates: ["seat 1"] }))
    .data;
  Object.assign(params, { code, index });
  await call("addQuestion", { type: "essay", text: "Discuss." });
  await call("editQuestions", { addTag: "seen" });
  await call("changeExam", { title: "An exam" });
  await call("planExam", undefined, "?candidates=2");
  await call("checkQuestions", { questionIds, closest: 2 });
  await call("registerPaper", { questionIds: ["units"] });
  const text = (await api.get("/banks/b/questions/boiling")).body.text;
  await call("checkText", { text: `${text}\nWho asked?` });
  await call("registerDocument", text);
  await call("checkDocument", text);
  await call("readClassList", Buffer.from("id,name\n007,Seat 1"));
  await call("importLedger", "code,index,issuedAt,questionIds");
  await call("createBank", { slug: "earlier" });
  await call("takeOverLedger", { from: "earlier" });
  await call("getQuestionnaire", undefined, "?answers=true");
  await call("recordResponse", { answers: questionIds.map(() => null) });
  await call("markByHand", { points: 1 });
  await call("importResponses", "code,answers");
  await call("regradeQuestion", { versions: [(await call("listQuestionVersions")).data[0].version] });
  params.id = "limewater";
  await call("acceptAnswer", { answer: "carbonic gas" });
  await call("markAgain", {});
  await call("adoptDifficulty", { minResponses: 1 });
  await call("getCapacity", undefined, "?exam=e");
  const { id } = await call("createKey", { name: "lms", role: "platform", banks: ["b"] });
  for (const { name, method } of routes) if (method === "get" && !called.has(name)) await call(name);
  const sequence = { kind: "permutations", n: 2 };
  await call("countSequence", sequence);
  await call("unrank", { ...sequence, index: "1" });
  await call("rank", { ...sequence, element: [1, 0] });
  await call("listSequence", sequence);
  await call("withdrawResponse");
  await call("dropQuestion");
  await call("eraseCandidate", { candidate: "seat 1" });
  await call("voidQuestionnaire", { reason: "A test" });
  params.id = id;
  await call("revokeKey");
  const address = "https://lms.invalid";
  await call("invitePlatform", { name: "lms", address, banks: [] });
  params.id = (
    await call("createPlatform", {
      name: "lms",
      issuer: address,
      clientId: "c",
      authUrl: address,
      tokenUrl: address,
      jwksUrl: address,
      deployments: [],
      banks: [],
    })
  ).id;
  await call("changePlatform", { banks: ["b"] });
  await call("rotateSigningKey");
  expect(routes.filter(({ name }) => !called.has(name))).toEqual([]);
});
