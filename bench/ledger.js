// How long the last unused sets of 20 choose 10 take to find, beside drawing blindly until one is unused.
import { indexOfSet } from "../dist/assembly/set-index.js";
import { getBank } from "../dist/banks/banks.js";
import { issue as issueOrder } from "../dist/issuing/issue.js";
import { inTransaction } from "../dist/db/transaction.js";
import { combinations } from "../dist/sequences/index.js";
import { makeBank, withScratchDatabase } from "./database.js";
import { duration, median, report, timed, times } from "./measure.js";

const SETS = combinations(20, 10);
const RUNS = 9;
const BLIND_DRAWS = 3000;

export const run = () =>
  withScratchDatabase(async (db) => {
    const { id, slug } = await makeBank(db, "full", 20);
    const issue = async (tx, count) => issueOrder(tx, await getBank(tx, slug), { size: 10, count }, { actor: "bench" });
    const filling = await timed(async () => {
      for (let left = Number(SETS.count) - 1; left > 0; left -= 10_000) await issue(db, Math.min(left, 10_000));
    });
    report("Issuing all but one of 184,756 sets", duration(filling));

    const rollBack = new Error("roll back");
    const searches = [];
    while (searches.length < RUNS) {
      await inTransaction(db, async (tx) => {
        searches.push(await timed(() => issue(tx, 1)));
        throw rollBack;
      }).catch((error) => error === rollBack || Promise.reject(error));
    }
    // A blind draw finds the last set once in 184,756 tries on average, so a sample of tries is scaled to that.
    const sample = await timed(async () => {
      for (let i = 0; i < BLIND_DRAWS; i++) {
        await db.$queryRaw`SELECT 1 FROM questionnaires WHERE bank_id = ${id} AND index = ${`${indexOfSet(SETS.random())}`}::numeric`;
      }
    });
    const blind = (sample / BLIND_DRAWS) * Number(SETS.count);
    const [typical, worst] = [median(searches), Math.max(...searches)];
    const figures = `median ${duration(typical)}, worst ${duration(worst)}; ${times(blind / typical)} blind retries (${duration(blind)} expected)`;
    report("Finding the last unused set", figures, "within 10 s", worst < 10_000);

    await issue(db, 1);
    let refusal;
    const refusing = await timed(() => issue(db, 1).catch((error) => (refusal = error.code)));
    report("Refusing the next", duration(refusing), "as exhausted", refusal === "exhausted");
  });
