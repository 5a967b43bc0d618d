import { buffer } from "node:stream/consumers";
import { createUser, newUserSchema } from "../../src/access/users.js";
import { writeBank } from "../../src/formats/write-bank.js";
import { makeBank } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { useServer } from "../support/http.js";
import { visitorOf } from "../support/visitor.js";

const { db } = useDatabase();
const author = visitorOf(useServer(db));
const table = (...rows) => ["id,question,a,b,c,d,answer,shuffle", ...rows].join("\n");
const ROWS = [
  "s1,Which is a metal?,Iron,Tin,Wood,Antworten A und B sind richtig,D,",
  "s2,Which is a fish?,Cod,Eel,Seal,Options 1 and 2,D,",
  "s3,Which is a planet?,Moon,Sun,Vega,Ninguna de las anteriores es cierta,D,",
  "s4,Which is in carrots?,Vitamin A,Vitamin C,Salt,Tin,A,",
];

test("an import lists what it keeps in place, apart from its warnings", async () => {
  const bank = await makeBank(db);
  expect(await bank.import(table(...ROWS))).toMatchObject({
    problems: [],
    keptInPlace: [
      { id: "s1", row: 2, message: expect.stringContaining('keep their order, because "Antworten A und B') },
      { id: "s2", row: 3, message: expect.stringContaining("must read 1 as A, 2 as B") },
      { id: "s3", row: 4, message: expect.stringContaining("keeps its place") },
    ],
  });
});

test.each([
  ["Iron,Tin,Wood,Both A and B,D,yes", "Shuffling may make the key false"],
  ["Both A and B,Iron,Tin,Wood,A,", "seems to name itself"],
  ["All of the above,Iron,Tin,Lead,A,", "nothing stands above it"],
  ["Железо,Дуб,Олово,Верны А и В,D,", "Cyrillic letter В"],
])("an import warns when keeping %j in place is not enough", async (cells, warning) => {
  const bank = await makeBank(db);
  const { problems } = await bank.import(table(`m,Which is a metal?,${cells}`));
  expect(problems).toMatchObject([{ severity: "warning", id: "m", message: expect.stringContaining(warning) }]);
});

test("an export turns the LMS's shuffling off for those questions only", async () => {
  const questions = await (await makeBank(db, table(...ROWS))).questions();
  const xml = String(
    await buffer(writeBank("b", { title: "B", questions, images: new Map() }, "moodle-xml", false).content),
  );
  expect(xml.match(/(?<=<shuffleanswers>)\w+/g)).toEqual(["false", "false", "false", "true"]);
});

test("the import page shows what will be kept in place", async () => {
  await createUser(db, newUserSchema.parse({ name: "admin", password: "a long password", role: "admin" }));
  await author.signIn("admin", "a long password");
  const { to } = await author.post("/", { form: "upload", file: new File([table(...ROWS)], "metals.csv") });
  expect((await author.get(to)).html).toMatch(/3 questions with choices that will not be shuffled.*row 2.*Antworten/s);
});
