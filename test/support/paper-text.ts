import { checkText } from "../../src/ledger/text/check-text.js";
import { makeBank } from "./banks.js";

const single = (id, text, ...choices) => ({
  id,
  type: "single",
  text,
  choices: choices.map((choice, position) => ({ text: choice, correct: position === 0 })),
});

export const QUESTIONS = [
  single("tide", "What causes the tides of the oceans?", "The pull of the Moon", "Trade winds", "Undersea volcanoes"),
  single("leaf", "Which gas do green leaves take in during the day?", "Carbon dioxide", "Nitrogen", "Argon"),
  single("bone", "Which is the longest bone of the human body?", "The thigh bone", "The shin bone", "The collarbone"),
  single("ohm", "What current flows through 40 ohms at 120 volts?", "3 amperes", "30 amperes", "0.3 amperes"),
  single("ohm-twin", "What current flows through 40 ohms at 12 volts?", "0.3 amperes", "3 amperes", "30 amperes"),
  single("mammal", "Which of these statements is true?", "Whales are mammals", "Sharks are mammals", "Eels are birds"),
  single("metal", "Which of these statements is true?", "Mercury is a metal", "Sulphur is a metal", "Neon is a solid"),
  single("sum", "2 + 3 = ?", "5", "6", "1"),
  single("sum-twin", "12 + 3 = ?", "15", "5", "1"),
  single("river", "中国最长的河流是哪一条？", "长江", "黄河", "珠江"),
  single("city", "เมืองหลวงของประเทศไทยคือเมืองอะไร", "กรุงเทพมหานคร", "เชียงใหม่", "ภูเก็ต"),
  { id: "essay", type: "essay", text: "Explain why the sky looks blue at noon and red at sunset." },
];

/** A paper as someone would type it. An item is a question's id, or a question. */
export function typePaper(items, number = (n) => `${n}. `) {
  const questions = items.map((item) => QUESTIONS.find(({ id }) => id === item) ?? item);
  const typeQuestion = ({ text, choices = [] }, position) =>
    [number(position + 1) + text, ...choices.map((choice, i) => `${"ABCDEF"[i]}) ${choice.text}`)].join("\n");
  return questions.map(typeQuestion).join("\n\n");
}

export async function makeTextBank(db, questions = QUESTIONS) {
  const bank = await makeBank(db);
  await bank.import(JSON.stringify(questions), { filename: "bank.json" });
  return { ...bank, checkText: async (text) => (await checkText(db, text, { banks: [bank.slug] })).data[0] };
}
