import type { Bank } from "../../banks/banks.js";
import { listMissingImages } from "../../banks/images.js";
import type { Db } from "../../db/client.js";
import { quoteList } from "../../wording.js";
import { bankPath } from "../paths.js";

export async function renderMissingImagesNotice(db: Db, bank: Bank) {
  const missing = await listMissingImages(db, bank);
  return (
    missing.length > 0 && (
      <div class="notice">
        Some questions need images that are not in the bank: {quoteList(missing)}.{" "}
        <a href={bankPath(bank, "/settings#images")}>Upload the images</a> before you print.
      </div>
    )
  );
}
