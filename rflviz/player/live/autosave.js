/** The tab's own copy of its map, which outlives a reload and a restart of the server. */

const KEY = "rflviz";
// Session storage holds about five million characters. Larger maps go to IndexedDB.
const MOST_INLINE = 2_000_000;
const KEEP_MS = 7 * 24 * 3600 * 1000;

let large = { token: null, key: null };

const settled = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function shelf() {
  const opening = indexedDB.open(KEY);
  opening.onupgradeneeded = () => opening.result.createObjectStore(KEY);
  return (await settled(opening)).transaction(KEY, "readwrite").objectStore(KEY);
}

async function shelve(token) {
  const [old, key] = [large.key, Date.now()];
  large = { token, key };
  const maps = await shelf();
  maps.put(token, key);
  maps.delete(IDBKeyRange.upperBound(key - KEEP_MS));
  if (old && old !== key) maps.delete(old);
}

/** Keep `{token, pending, address}`. A browser that forbids storage just has no autosave. */
export async function store({ token, ...rest }) {
  try {
    const inline = token.length <= MOST_INLINE;
    const shelving = !inline && token !== large.token && shelve(token);
    sessionStorage.setItem(
      KEY,
      JSON.stringify(inline ? { ...rest, token } : { ...rest, shelved: large.key }),
    );
    await shelving;
  } catch (error) {
    console.warn("rflviz cannot autosave in this browser", error);
  }
}

export async function load() {
  try {
    const saved = JSON.parse(sessionStorage.getItem(KEY));
    if (saved?.shelved) saved.token = await settled((await shelf()).get(saved.shelved));
    return saved?.token ? saved : null;
  } catch {
    return null;
  }
}
