/**
 * The Streamlit component. It gets all the player's modules in one request, since a full room
 * cannot wait for sixty each, and links them as blobs. So their imports must form no cycle.
 */

async function load(url) {
  const sources = await (await fetch(url)).json();
  const blobs = {};
  const blobOf = (path) => {
    if (blobs[path]) return blobs[path];
    const follow = (_, before, relative) =>
      before + blobOf(new URL(relative, `file:///${path}`).pathname.slice(1));
    const linked = `${sources[path].replace(/(from ")(\.[^"]+)/g, follow)}\n//# sourceURL=${path}`;
    return (blobs[path] = URL.createObjectURL(new Blob([linked], { type: "text/javascript" })));
  };
  return import(blobOf("live/app.js"));
}

export default async function (component) {
  const { session, scripts, plotly } = JSON.parse(new TextDecoder().decode(component.data));
  // Streamlit may load this module anew, and the page must keep its one player.
  const player = Symbol.for("rflviz player");
  globalThis[player] ??= load(scripts);
  const { mount } = await globalThis[player];
  mount({ ...component, session }, new URL(plotly, location.href).href);
}
