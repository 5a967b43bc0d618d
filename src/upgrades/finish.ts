// Some migrations need code as well as SQL. Such a migration lists each bank in pending_upgrades, and this finishes it.
import { findBankById, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";

/** The code is loaded only if a bank needs it. */
const UPGRADES: Record<string, () => Promise<{ upgradeBank: (tx: Db, bank: Bank) => Promise<void> }>> = {
  "0005_regrades": () => import("./0005-regrades/upgrade.js"),
};

/** Call this before using a database. Each bank is upgraded whole or not at all, and processes that start together wait. */
export async function finishUpgrades(db: Db): Promise<void> {
  const pending = await db.$queryRaw<
    { bankId: number; name: string }[]
  >`SELECT bank_id AS "bankId", name FROM pending_upgrades ORDER BY name, bank_id`;
  for (const where of pending) {
    const { upgradeBank } = await UPGRADES[where.name]!();
    await inTransaction(db, async (tx) => {
      const { count } = await tx.pendingUpgrade.deleteMany({ where });
      if (count > 0) await upgradeBank(tx, (await findBankById(tx, where.bankId))!);
    });
  }
}
