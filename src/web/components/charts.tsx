import { formatNumber } from "../../wording.js";
import { BigNumber, DescriptionList } from "./data-display.js";

const MAX_BARS = 14;

/**
 * Groups counts into the bars of a histogram. If there are too many values for one bar each, each bar covers an equal
 * range.
 */
export function toHistogram(
  counts: readonly (readonly [value: number, count: number])[],
): [label: string, count: number][] {
  const values = counts.map(([value]) => value);
  const [min, max] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const areIntegers = values.every(Number.isInteger);
  const width = areIntegers ? Math.ceil((max - min + 1) / MAX_BARS) : (max - min) / (MAX_BARS - 1) || 1;
  const findBin = (value: number) => Math.floor((value - min) / width + 1e-9);
  const bars = Array.from({ length: findBin(max) + 1 }, (_, bin): [string, number] => [
    `${Number((min + bin * width).toFixed(2))}${width === 1 ? "" : "+"}`,
    0,
  ]);
  for (const [value, count] of counts) bars[findBin(value)]![1] += count;
  return bars;
}

const COMPACT_FORMAT = new Intl.NumberFormat("en-US", { notation: "compact" });

export function BarChart({
  title,
  note,
  axis,
  bars,
}: {
  title: string;
  note: string;
  axis: string;
  bars: readonly (readonly [string, number])[];
}) {
  const maxCount = Math.max(1, ...bars.map(([, count]) => count));
  const screenReaderText = bars.map(([label, count]) => `${label}: ${formatNumber(count)}`).join("; ");
  return (
    <figure class="chart">
      <figcaption>
        <strong>{title}</strong>
        <small>{note}</small>
      </figcaption>
      <div class="bars" role="img" aria-label={`${axis}. ${screenReaderText}`}>
        {bars.map(([label, count]) => (
          <div>
            <span>{count > 0 && COMPACT_FORMAT.format(count)}</span>
            <i style={`height:${(7 * count) / maxCount}rem`} />
            <span>{label}</span>
          </div>
        ))}
      </div>
      <small class="axis" aria-hidden="true">
        {axis}
      </small>
    </figure>
  );
}

/** Shows how many sets exist, are issued and remain. A bar appears when at least 0.1% of the sets are used. */
export function CapacitySummary({
  total,
  issued,
  remaining,
  upperBound,
}: {
  total: string;
  issued: string;
  remaining: string;
  upperBound?: boolean;
}) {
  const percentUsed = Number((1000n * BigInt(issued)) / (BigInt(issued) + BigInt(remaining) || 1n)) / 10;
  return (
    <>
      <DescriptionList
        large
        items={{
          "Possible sets": <BigNumber value={total} />,
          Issued: <BigNumber value={issued} />,
          [upperBound ? "Remaining, at most" : "Remaining"]: <BigNumber value={remaining} />,
        }}
      />
      {percentUsed > 0 && (
        <label class="muted">
          {upperBound && "At least "}
          {percentUsed}% of the sets are used
          <progress max={100} value={percentUsed} />
        </label>
      )}
    </>
  );
}
