/** Has Streamlit draw its sidebar again once the map has moved on, unless nobody can see it. */

const isShown = () =>
  document.querySelector('[data-testid="stSidebar"][data-collapsed="false"]')?.clientWidth > 0;

export class Sidebar {
  /**
   * Starts a run of the page's script. Streamlit hands over a new one at each run.
   * @type {(name: string, value: number) => void}
   */
  setStateValue = () => {};
  #wanted = null;
  #asked = null;
  #timer = 0;
  #onChange;

  /** `onChange` is called when `behind` may have changed. */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  get behind() {
    return Boolean(this.#asked);
  }

  /** `wanted` names what the sidebar should show, and is null if it does. */
  want(wanted) {
    this.#wanted = wanted;
    this.#check();
  }

  #check() {
    clearTimeout(this.#timer);
    const asked = this.#wanted && isShown() ? this.#wanted : null;
    if (asked && asked !== this.#asked) this.setStateValue("redraw", performance.now());
    if (this.#wanted) this.#timer = setTimeout(() => this.#check(), 200);
    this.#asked = asked;
    this.#onChange();
  }
}
