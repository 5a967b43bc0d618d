// The entry point of the worker thread that parses one large ledger or key table.
import { serveParser } from "../../workers.js";
import { parseLedgerFile } from "./read-file.js";

await serveParser(parseLedgerFile, ["rows", "problems"]);
