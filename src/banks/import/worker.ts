// The entry point of the worker thread that parses one large file of questions.
import { serveParser } from "../../workers.js";
import { checkFile } from "./incoming.js";

await serveParser(checkFile, ["incoming", "problems"]);
