// The baseline of single issues: Express and Prisma, with a shuffle and one row for each request. It checks no key.
import { randomInt, randomUUID } from "node:crypto";
import express from "express";
import { indexOfSet } from "../dist/assembly/set-index.js";
import { connect } from "../dist/db/client.js";

const { db } = connect(process.env.DATABASE_URL);
const bankId = Number(process.argv[2]);
const all = Array.from({ length: 1000 }, (_, slot) => slot);
let position = 0;

const app = express().use(express.json());
app.post("/", async ({ body: { size } }, response) => {
  for (let place = 0; place < size; place++) {
    const other = randomInt(place, all.length);
    [all[place], all[other]] = [all[other], all[place]];
  }
  const slots = all.slice(0, size);
  const paper = { slots, index: String(indexOfSet(slots)), arrangement: 0, code: randomUUID().slice(-14) };
  const stamp = {
    bankId,
    bankVersion: 1,
    position: ++position,
    batch: position,
    issuedAt: new Date(),
    issuedBy: "bench",
    registered: false,
  };
  const { code } = await db.questionnaire.create({ data: { ...paper, ...stamp }, select: { code: true } });
  response.status(201).json({ code, slots });
});
const server = app.listen(0, "127.0.0.1", () =>
  console.log(JSON.stringify({ url: `http://127.0.0.1:${server.address().port}` })),
);
