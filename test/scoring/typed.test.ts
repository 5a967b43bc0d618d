import { checkQuestion } from "../../src/questions/check.js";
import { readQuantities } from "../../src/questions/number.js";
import { acceptTyped, markTyped, normaliseTyped } from "../../src/scoring/typed.js";
import { fc } from "../support/random.js";

const build = (fields) => checkQuestion({ text: "Q?", ...fields }).value;
const number = (value, tolerance = 0, fields = {}) =>
  build({ type: "numerical", answers: [{ value, tolerance }], ...fields });
const text = (key, fields = {}) => build({ type: "short-answer", answers: [{ text: key }], ...fields });

/** A mark is written as its share and its doubt, such as "0 near-miss". */
function expectMarks(part, answersByMark) {
  const expected = Object.entries(answersByMark).flatMap(([mark, answers]) => answers.map((given) => [given, mark]));
  const marked = expected.map(([given]) => [given, Object.values(markTyped(part, given)).join(" ")]);
  expect(Object.fromEntries(marked)).toEqual(Object.fromEntries(expected));
}

test.each([
  [6.02e23, ["6.02e23", "6,02E+23", "6.02 x 10^23", "6.02×10²³", "6.02*10**23", "6,02·10^(23)", "6.02\\times10^{23}"]],
  [0.001, ["10^-3", "10⁻³", "1e−3", ".001", "0,001", "1/1000", "1.e-3"]],
  [2.5, ["2 1/2", "2½", "2 ½", "5/2", "2¹⁄₂", "٢٫٥", "२.५", "２．５", "2·5", "x = 2.5", "2.5."]],
  [-2.5, ["-2½", "–2.5", "— 2.5", "−5/2", "5/-2", "\u200f-2,5"]],
  [1250000, ["1.250.000", "1,250,000", "1 250 000", "1\u202f250\u202f000", "1’250’000", "12,50,000", "۱٬۲۵۰٬۰۰۰"]],
  [1234.5, ["1,234.5", "1.234,5", "1 234,5", "1'234.50"]],
  [3e8, ["3.10^8", "3,0.10⁸", "~3e8"]],
  [-0.75, ["(−0,75)", "ー0。75", "⁻3÷4", "-\\frac{3}{4}"]],
  [45, ["45,-", "45.–", "45/-"]],
  [3.141592, ["3.141 592"]],
])("%d is read in each of its spellings", (value, spellings) => {
  for (const spelling of spellings)
    expect([spelling, readQuantities(spelling)]).toEqual([spelling, [{ value, unit: "" }]]);
});

test.each(["", "-", "1/0", "1,2,3", "1 2", "2-Jan", "2026-01-02", "1/2/2026", "12:30", "2^3", "--5", "1e999", "10₂"])(
  "%j is not a number",
  (written) => expect(readQuantities(written)).toEqual([]),
);

test.each([
  [number(102), { 1: ["102"], 0: ["10²"] }],
  [number(10.5), { 0: ["2½"], "0 near-miss": ["-10.5", "105", "10.4"], "0 unreadable": ["ten", "3 or 10.5"] }],
  [number(0.75), { "1 ambiguous": ["۰/۷۵", "۳/۴"] }],
  [number(90), { 1: ["90円", "90 руб."], "0 ambiguous": ["1.5 h"], 0: ["7 h"], "0 unreadable": ["(90)"] }],
  [number(1.75, 0, { unit: "m" }), { 1: ["175 см", "1,75 mètres", "1,75 metros", "175厘米", "1.75 (m)"] }],
  [number(5, 0, { unit: "MW" }), { 1: ["5 МВт"], "0 near-miss": ["5 мВт"] }],
  [number(1000, 0, { unit: "kg/m³" }), { 1: ["1 gcm⁻³", "1000 kgm^-3", "1000 кг/м³"] }],
  [number(50, 0, { unit: "Nm⁻¹" }), { 1: ["0.5 N/cm"], "0 near-miss": ["50 Nm"] }],
  [number(2, 0, { unit: "kHz" }), { 1: ["2 ms⁻¹"] }],
  [number(37, 0, { unit: "°C" }), { 1: ["37 degrees Celsius", "37°c"], "0 ambiguous": ["310.15 K"] }],
  [number(1945), { 0: ["1944"] }],
  [number(25), { 1: ["25%", "%25", "25 per cent", "$25", "25 €"], "0 near-miss": ["0.25", "25 million"] }],
  [number(0.25), { 1: ["25%", "¼"], "0 ambiguous": ["0.25%"] }],
  [number(-12.5), { 1: ["-$12.50", "$-12.50"] }],
  [number(2000), { "1 ambiguous": ["2000 m", "2,000"], "0 ambiguous": ["2.000"], "0 near-miss": ["2 km"] }],
  [number(1.5), { 1: ["1,5", "1.5000"], "1 ambiguous": ["1,500", "1.500"] }],
  [number(3.142), { 1: ["3.142"], 0: ["7,000"] }],
  [number(2, 0, { unit: "km" }), { 1: ["2", "2km", "2000 m", "2 KM", "2 Kilometres"], "0 near-miss": ["2 m", "2 kg"] }],
  [number(5, 0, { unit: "mW" }), { 1: ["0.005 W", "5000 µW", "5 mJ/s"], "0 near-miss": ["5 MW", "5 mw"] }],
  [
    number(10, 0, { unit: "m/s" }),
    { 1: ["36 km/h", "10 m s⁻¹", "10 m·s^-1", "10 ms⁻¹"], "0 near-miss": ["10 m/s²", "10 ms"] },
  ],
  [number(1, 0, { unit: "m²" }), { 1: ["1 m2", "1 m^2", "10 000 cm²"], "0 near-miss": ["100 cm²"] }],
  [number(20, 0, { unit: "°C" }), { 1: ["20℃", "20 ºC", "20° C"], "0 near-miss": ["20 K", "20 °F"] }],
  [number(5, 0, { unit: "$" }), { 1: ["$5", "5 dollars"], "0 near-miss": ["€5"] }],
  [number(3, 0, { unit: "× 10³" }), { 1: ["3 × 10³", "3"] }],
  [number(2000, 0, { unit: "m", text: "Convert 2 km to metres." }), { "1 ambiguous": ["2km"] }],
  [number(2, 0, { unit: "ft", otherUnits: [{ name: "in", multiplier: 12 }] }), { 1: ["24 in"] }],
  [number(2, 0, { unit: "m", unitPenalty: { share: 0.25 } }), { 1: ["200 cm"], 0.75: ["2", "2 kg", "2 cm"], 0: ["7"] }],
])("numerical key %# gives each answer its mark and its doubt", expectMarks);

test.each([
  [
    text("Paris"),
    { 1: ["Paris.", " PARIS ", "Ｐａｒｉｓ"], "0 near-miss": ["Pairs", "Pariss", "in Paris"], 0: ["Rome"] },
  ],
  [text("CO2"), { 1: ["CO₂"], "0 near-miss": ["CO"] }],
  [text("x²"), { 1: ["x^2"], "0 near-miss": ["x2"] }],
  [text("Ca2+"), { 1: ["Ca²⁺"] }],
  [text("don't"), { 1: ["don´t", "don`t", "donʼt"], "0 near-miss": ["dont"] }],
  [text("Hale-Bopp"), { 1: ["Hale–Bopp", "Hale - Bopp"], "0 near-miss": ["Hale Bopp"] }],
  [text("İstanbul"), { 1: ["istanbul", "İSTANBUL", "Istanbul"] }],
  [text("ılık"), { 1: ["ILIK"], "0 near-miss": ["ilik"] }],
  [text("Maße"), { 1: ["MASSE", "MAẞE"], "0 near-miss": ["Masse"] }],
  [text("", { answers: [{ text: "*straße", wildcard: true }] }), { 1: ["HAUPTSTRASSE"], 0: ["Hauptstrasse"] }],
  [text("x^2-1"), { 1: ["x² −1"], "0 near-miss": ["x²⁻¹"] }],
  [text("2^(n+1)"), { 1: ["2ⁿ⁺¹"], "0 near-miss": ["2ⁿ+1"] }],
  [text("e^x"), { 1: ["eˣ"], "0 near-miss": ["ex"] }],
  [text("SO4^2-"), { 1: ["SO₄²⁻"] }],
  [text("کتاب"), { 1: ["كتاب", "کتـاب"] }],
  [text("Timișoara"), { 1: ["Timişoara"] }],
  [text("Oʻzbekiston"), { 1: ["O'zbekiston"] }],
  [text("cœur"), { "0 near-miss": ["coeur"] }],
  [text("Öl"), { "0 near-miss": ["Oel"] }],
  [text("コーヒー"), { 1: ["ｺｰﾋｰ"], "0 near-miss": ["コ－ヒ－", "こーひー"] }],
  [text("Αθήνα"), { 1: ["ΑΘΗΝΑ"], "0 near-miss": ["Αθηνά"] }],
  [text("élève"), { 1: ["ÉLÈVE"], "0 near-miss": ["eleve"] }],
  [text("a lot"), { "0 near-miss": ["alot"] }],
  [text("1/2"), { 1: ["½", "1 / 2"], "0 near-miss": ["0.5"] }],
  [text("Co", { caseSensitive: true }), { 1: ["Co."], "0 near-miss": ["CO"] }],
  [text("", { answers: [{ text: "etc." }, { text: "etc", credit: 0 }] }), { 1: ["Etc."], 0: ["etc"] }],
])("short-answer key %# gives each answer its mark and its doubt", expectMarks);

const anyText = fc.string({ unit: fc.constantFrom(..."aIı1 05.,*²½m%-’"), minLength: 1, maxLength: 5 });
const anyCredit = fc.constantFrom(0, 0.5, 1);
const anyPart = fc.oneof(
  fc.record({
    type: fc.constant("short-answer"),
    answers: fc.array(fc.record({ text: anyText, wildcard: fc.boolean(), credit: anyCredit })),
    caseSensitive: fc.boolean(),
    firstMatchWins: fc.boolean(),
  }),
  fc.constantFrom(number(1), number(0.5, 0, { unit: "m" })),
);

test("an accepted answer earns exactly its credit, and a normal form earns what its answer earns", () => {
  fc.assert(
    fc.property(anyPart, anyText, anyCredit, anyCredit, (part, given, before, credit) => {
      expect(markTyped(acceptTyped(acceptTyped(part, given, before), given, credit), given)).toEqual({ share: credit });
      expect(markTyped(part, normaliseTyped(part, given)).share).toBe(markTyped(part, given).share);
    }),
    { numRuns: 1000 },
  );
});

test.each([
  ["thirty-six", "Thirty-six.", 0.5],
  ["thirty-six", "thirty-sex", 0],
  ["2100 m", "2,1", 0.5],
  ["2.1", "2.10 km", 0.5],
  ["2.1", "2.1 m", 0],
  ["5 MW", "5 mW", 0],
  ["1,500", "1500", 0],
  ["2000 m", "2", 1],
])("if %s is accepted for half of the points of 2 km, %s earns %d", (accepted, given, share) => {
  expect(markTyped(acceptTyped(number(2, 0, { unit: "km" }), accepted, 0.5), given).share).toBe(share);
});
