/** Share links. The map rides after the #, which a browser sends to no server or log. */

/** An unchanged example goes by its name, and needs no address for its first step. */
export const fragmentOf = (example, token, address) =>
  example ? `example=${example}${address && `&step=${address}`}` : `step=${address}&map=${token}`;

export function onHost(page, host) {
  const url = new URL(page);
  url.hostname = host.includes(":") ? `[${host}]` : host;
  return url.href;
}

/** The link that the page was opened with. It is taken off the address, so a reload keeps edits. */
export function takeLink() {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (!fields.has("map") && !fields.has("example")) return null;
  history.replaceState(null, "", location.pathname + location.search);
  /** @type {import("../edits.js").Edit} */
  const edit = fields.has("map")
    ? { op: "link", token: fields.get("map") }
    : { op: "example", name: fields.get("example") };
  return { edit, address: fields.get("step") ?? "" };
}
