import { createUser, newUserSchema } from "../../src/access/users.js";
import { useDatabase } from "./database.js";
import { submit, textOf } from "./forms.js";
import { clientOf, useServer } from "./http.js";
import { visitorOf } from "./visitor.js";

/** Gives the enclosing tests a signed-in author, and banks whose question "x" is on every paper of the exam "e". */
export function useMarkingPages() {
  const { db, url } = useDatabase();
  const server = useServer(db);
  const [api, author] = [clientOf(server), visitorOf(server)];
  beforeAll(async () => {
    await createUser(db, newUserSchema.parse({ name: "admin", password: "a long password", role: "admin" }));
    await author.signIn("admin", "a long password");
  });

  let banks = 0;
  /** Each paper also has one true-or-false question, which is left unanswered. */
  async function bankWith(fields, ...answers) {
    const path = `/banks/b${++banks}`;
    const expectSuccess = ({ status, body }) => (expect([status < 300, body]).toEqual([true, body]), body);
    await api.createBank(
      `b${banks}`,
      `question,answer,topic\n${Array.from({ length: 12 }, (_, n) => `Is ${n} a number?,true,rest`).join("\n")}`,
    );
    expectSuccess(await api.post(`${path}/questions`, { id: "x", topic: "x", shuffleChoices: false, ...fields }));
    const sections = ["x", "rest"].map((topic) => ({ title: topic, pick: 1, topic }));
    expectSuccess(await api.post(`${path}/exams`, { slug: "e", sections, shuffleQuestions: false }));
    const codes = [];
    async function sit(answer) {
      const order = { exam: "e", candidates: [`Seat ${codes.length + 1}`] };
      const [{ code }] = expectSuccess(await api.post(`${path}/questionnaires`, order)).data;
      expectSuccess(await api.post(`/questionnaires/${code}/responses`, { answers: [answer, null] }));
      codes.push(code);
    }
    for (const answer of answers) await sit(answer);
    const send = async (page, name, changes?) =>
      submit(author, path + page, await author.get(path + page), name, changes);
    return {
      ...{ path, codes, sit, send },
      confirm: (page, preview, name, changes?) => submit(author, path + page, preview, name, changes),
      read: async (page) => textOf(await author.get(path + page)),
      edit: (changes?) => send("/questions/x", "revise", changes),
      question: async () => (await api.get(`${path}/questions/x`)).body,
      scores: () =>
        Promise.all(codes.map(async (code) => (await api.get(`/questionnaires/${code}/responses`)).body.score)),
    };
  }
  return { api, author, url, bankWith };
}

/** A choice that starts with * is right. */
export const choicesOf = (...texts) => texts.map((text) => ({ text: text.replace("*", ""), correct: text[0] === "*" }));
