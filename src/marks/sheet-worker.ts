// The entry point of the worker thread that parses one large response sheet.
import { serveParser } from "../workers.js";
import { parseSheet } from "./parse-sheet.js";

await serveParser(parseSheet, ["rows", "problems"]);
