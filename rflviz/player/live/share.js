/** Share's links: on the clipboard, or as a QR code for the room. */
import { button, fill, h } from "../dom.js";
import { fragmentOf, onHost } from "./link.js";

const THIS_MACHINE = /^(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/;
const LONGEST_TO_TYPE = 90;

/** The pages at which others can open the app, and whether the server lets anyone in at all. */
async function room() {
  const here = location.origin + location.pathname;
  if (!THIS_MACHINE.test(location.hostname)) return { open: true, pages: [here] };
  const { open, hosts } = await (await fetch("room.json")).json();
  return { open, pages: hosts.map((host) => onHost(here, host)) };
}

async function qrCode(link) {
  const answer = await fetch("qr.svg", { method: "POST", body: link });
  if (!answer.ok) return null;
  const src = `data:image/svg+xml,${encodeURIComponent(await answer.text())}`;
  return h("img", { src, alt: "QR code of the link" });
}

const closedRoom = (open) =>
  open
    ? [
        h("h2", {}, "No address to share"),
        h("p", {}, "Join the room’s network on the computer that runs rflviz, and try again."),
      ]
    : [
        h("h2", {}, "A phone cannot join yet"),
        h("p", {}, "rflviz answers only on this computer. To let the room in, start it like this:"),
        h("code", {}, "rflviz app --host 0.0.0.0"),
        h("p", {}, "Anyone on your network can then open it. Each gets a map of their own."),
      ];

async function invitation(page, fragment) {
  const exact = await qrCode(`${page}#${fragment}`);
  const link = exact && fragment.length <= LONGEST_TO_TYPE ? `${page}#${fragment}` : page;
  const words = exact
    ? "Join the same network, and scan the code for your own copy of this step."
    : "This map is too large for a QR code, so this one opens the app’s first map.";
  return [exact ?? (await qrCode(page)), h("code", {}, link), h("p", {}, words)];
}

export class Share {
  #player;
  #connection;

  constructor(player, connection) {
    this.#player = player;
    this.#connection = connection;
  }

  get actions() {
    return [
      ["QR code for the room", () => this.#showCode().catch(() => this.#noServer())],
      ["Copy a link to this step", () => this.#copyLink()],
    ];
  }

  get #fragment() {
    const { parts, state } = this.#connection;
    const { lessons, head } = this.#player;
    const atStart = state.example && head.step === head.chapters[0].tracks[0].steps[0];
    return lessons.link ?? fragmentOf(state.example, parts.token, atStart ? "" : head.address);
  }

  #noServer() {
    this.#player.say("The server does not answer. Check that rflviz is still running.");
  }

  async #showCode() {
    const [{ open, pages }, fragment] = [await room(), this.#fragment];
    const dialog = h("dialog", {
      class: "rv-room",
      "aria-label": "Join from a phone",
      onclose: () => dialog.remove(),
      onkeydown: (event) => event.stopPropagation(),
    });
    const show = async (at) => {
      const other = () => show((at + 1) % pages.length).catch(() => this.#noServer());
      const close = button("Close", () => dialog.close(), { autofocus: "" });
      fill(
        dialog,
        pages.length ? await invitation(pages[at], fragment) : closedRoom(open),
        h("div", {}, pages.length > 1 && button("Try another address", other), close),
      );
      close.focus();
    };
    await show(0);
    this.#player.root.append(dialog);
    dialog.showModal();
  }

  async #copyLink() {
    const [player, fragment] = [this.#player, this.#fragment];
    if (fragment.length > this.#connection.state.longest_link) {
      player.say(
        "This map is too large for a link, so it is being saved as a file. Send that instead.",
      );
      this.#connection.send({ op: "download", file: "instance" });
      return;
    }
    const { pages } = await room().catch(() => ({ pages: [] }));
    const link = `${pages[0] ?? location.origin + location.pathname}#${fragment}`;
    const reach = pages.length ? "" : " It opens only on this computer.";
    try {
      await navigator.clipboard.writeText(link);
      player.say(`The link is copied. It holds the map, the settings and this step.${reach}`);
    } catch {
      // Browsers keep the clipboard from pages that are served over plain HTTP.
      const field = h("input", { type: "text", readonly: "", value: link, "aria-label": "Link" });
      player.say("Copy this link: ", field);
      field.select();
    }
  }
}
