/** Add an item to the list that a Map holds under `key`. */
export function append(groups, key, item) {
  if (!groups.has(key)) groups.set(key, []);
  groups.get(key).push(item);
}
