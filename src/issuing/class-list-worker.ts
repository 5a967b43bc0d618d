// The entry point of the worker thread that parses one large class list.
import { parseClassList } from "../formats/class-list/read.js";
import { serveParser } from "../workers.js";

await serveParser(parseClassList, ["candidates", "leftOut", "problems"]);
