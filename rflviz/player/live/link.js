/** Share links. The map rides after the #, which a browser sends to no server or log. */

export const makeLink = (token, address) =>
  `${location.origin}${location.pathname}#step=${address}&map=${token}`;

/** The link that the page was opened with. It is taken off the address, so a reload keeps edits. */
export function takeLink() {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (!fields.has("map")) return null;
  history.replaceState(null, "", location.pathname + location.search);
  return { token: fields.get("map"), address: fields.get("step") ?? "" };
}
