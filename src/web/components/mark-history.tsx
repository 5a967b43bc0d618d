import type { MarkHistoryEntry } from "../../marks/history.js";
import { Time } from "./data-display.js";
import { Card } from "./layout.js";

export function MarkHistory({ entries }: { entries: MarkHistoryEntry[] }) {
  if (entries.length === 0) return null;
  return (
    <Card title="History of the score">
      <ol class="history">
        {entries.map(({ at, by, reason, score, maxScore }) => (
          <li>
            <b>{score === null ? "No score" : `${score} of ${maxScore!}`}</b> <bdi>{reason}</bdi>
            <small>
              <Time at={at} />, by <bdi>{by}</bdi>
            </small>
          </li>
        ))}
      </ol>
    </Card>
  );
}
