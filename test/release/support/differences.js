/** Lists where `current` departs from `released`. An object may gain fields, and a table may gain last columns. */
export function differences(released, current, path) {
  const mismatch = () => [`${path} was ${JSON.stringify(released)}, and is now ${JSON.stringify(current)}`];
  if (released === null || typeof released !== "object") return released === current ? [] : mismatch();
  if (current === null || typeof current !== "object") return mismatch();
  if (Array.isArray(released) !== Array.isArray(current)) return mismatch();
  const isTableRow = /\.rows\.\d+$/.test(path);
  if (Array.isArray(released) && !isTableRow && released.length !== current.length)
    return [`${path} had ${released.length} items, and now has ${current.length}`];
  return Object.entries(released).flatMap(([key, value]) => differences(value, current[key], `${path}.${key}`));
}
