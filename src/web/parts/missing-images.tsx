import type { Bank } from "../../banks/banks.js";
import { listMissingImages } from "../../banks/images.js";
import type { Db } from "../../db/client.js";
import { quoteList } from "../../wording.js";
import { bankPath } from "../paths.js";

export async function loadMissingImages(db: Db, bank: Bank) {
  const missing = await listMissingImages(db, bank);
  return (
    missing.length > 0 && (
      <div class="notice">
        Some questions need images that the bank lacks: {quoteList(missing)}.{" "}
        <a href={bankPath(bank, "/settings#images")}>Supply them</a> before you print.
      </div>
    )
  );
}
