/** The entry of the Streamlit component: one player, kept alive across reruns. */
import { button, fill, h, refill, saveFile } from "../dom.js";
import { Player } from "../player.js";
import { DARK, LIGHT } from "../theme.js";
import { changesStory, layRoads, storyOf } from "./chapters.js";
import { Connection } from "./connection.js";
import { Editor } from "./editor.js";
import { Sidebar } from "./sidebar.js";

class App {
  #connection = new Connection({
    changed: (names) => this.#update(names),
    busy: (busy) => this.#showBusy(busy),
    refused: (reason) => {
      this.#refused = true;
      this.#player.say(reason, h("span"));
    },
    goTo: (address) => this.#player.goTo(address),
  });
  #player;
  #opened = null;
  #sidebar = new Sidebar(() => this.#showBusy(this.#busy));
  #busy = true;
  #refused = false;
  #progress = h("progress", { max: 1, "aria-label": "Time used" });
  #words = h("span", {
    role: "status",
    title: "How near the best possible cost the answers are proven to be",
  });
  #action = h("div");

  constructor(plotlyUrl) {
    this.#player = new Player(plotlyUrl);
    this.#player.editor = new Editor(this.#player, this.#connection);
    this.#player.lessons.source = async (name) => (await fetch(`${name}.json`)).json();
    fill(this.#player.status, this.#words, this.#progress, this.#action);
    const page = document.querySelector(".stApp");
    const followTheme = () =>
      this.#player.setPalette(getComputedStyle(page).colorScheme === "dark" ? DARK : LIGHT);
    new MutationObserver(followTheme).observe(page, { attributes: true });
    followTheme();
  }

  take({ session, parentElement, setStateValue }) {
    if (!parentElement.contains(this.#player.root)) parentElement.append(this.#player.root);
    this.#sidebar.setStateValue = setStateValue;
    this.#connection.join(session);
  }

  #showBusy(busy) {
    this.#busy = busy;
    this.#player.root.dataset.busy = busy || this.#sidebar.behind;
  }

  #update(names) {
    const { parts, state } = this.#connection;
    const player = this.#player;
    if (this.#refused) player.say("");
    this.#refused = false;
    const opened = { session: state.session, count: parts.scene.opened };
    if (opened.session === this.#opened?.session && opened.count !== this.#opened.count) {
      player.map.reset();
      if (parts.scene.rewind) {
        player.goTo("");
        // The map was chosen in the sidebar, which would otherwise keep the keys.
        player.root.focus({ preventScroll: true });
      }
    }
    this.#opened = opened;
    player.outlines = parts.outlines;
    layRoads(parts, names);
    this.#sidebar.want(state.redraw);
    if (names.some(changesStory)) player.setStory(storyOf(parts));
    else player.render();
    if (names.includes("notice")) player.say(parts.notice);
    if (names.includes("file")) {
      const bytes = Uint8Array.from(atob(parts.file.content), (letter) => letter.charCodeAt(0));
      saveFile(parts.file.name, new Blob([bytes]));
    }
    this.#showStatus(state.status);
  }

  #showStatus({ text, progress, action }) {
    this.#words.textContent = text;
    Object.assign(this.#progress, { hidden: progress === undefined, value: progress ?? 0 });
    refill(
      this.#action,
      action && button(action.label, () => this.#player.editor.send(action.edit)),
    );
  }
}

let app = null;

export function mount(component, plotlyUrl) {
  app ??= new App(plotlyUrl);
  app.take(component);
}
