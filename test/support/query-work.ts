// Counts the rows that PostgreSQL reads, from the plans that auto_explain sends to the client as notices.
import pg from "pg";
import { query } from "./database.js";

const SETTINGS = {
  session_preload_libraries: "auto_explain",
  "auto_explain.log_min_duration": 0,
  "auto_explain.log_analyze": "on",
  "auto_explain.log_timing": "off",
  "auto_explain.log_nested_statements": "on",
  "auto_explain.log_parameter_max_length": 0,
  "auto_explain.log_format": "json",
  "auto_explain.log_level": "notice",
};

/** Applies to the connections that are opened afterwards. */
export async function explainEveryQuery({ url, name }) {
  for (const [setting, value] of Object.entries(SETTINGS))
    await query(url, `ALTER DATABASE ${name} SET ${setting} = '${value}'`);
}

function countRows(node) {
  const kept = "Relation Name" in node ? node["Actual Rows"] : 0;
  const removed = (node["Rows Removed by Filter"] ?? 0) + (node["Rows Removed by Join Filter"] ?? 0);
  return (node.Plans ?? []).reduce((sum, child) => sum + countRows(child), (kept + removed) * node["Actual Loops"]);
}

/** Runs `work`, and returns how many rows each of its statements read in all, including the checks of foreign keys. */
export async function countRowsRead(work) {
  const rowsByStatement = new Map();
  const { emit } = pg.Client.prototype;
  pg.Client.prototype.emit = function (event, ...values) {
    if (event === "notice" && values[0].message.includes("plan:")) {
      const { message } = values[0];
      const { "Query Text": text, Plan } = JSON.parse(message.slice(message.indexOf("{")));
      const statement = text.replace(/\s+/g, " ").replace(/(\$\d+,)+/g, "");
      rowsByStatement.set(statement, (rowsByStatement.get(statement) ?? 0) + countRows(Plan));
    }
    return emit.call(this, event, ...values);
  };
  try {
    await work();
  } finally {
    pg.Client.prototype.emit = emit;
  }
  return rowsByStatement;
}
