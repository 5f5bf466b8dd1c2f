/** The data that crosses from Python. tests/player/test_types.py holds it to its dataclasses. */

/**
 * @typedef {{id: string, x: number, y: number, cost?: number, limit?: number, at?: number}} Place
 *
 * @typedef {object} Scene
 * @property {"plane" | "globe" | "sketch"} kind On a globe, x is longitude and y is latitude.
 * @property {"euclidean" | "manhattan" | "great-circle" | "matrix" | "roads"} metric
 * @property {"scrfl" | "urfl"} model
 * @property {Place[]} facilities
 * @property {Place[]} clients
 * @property {string} unit
 * @property {string} currency
 * @property {number} revision
 * @property {{junctions: number[], ends: number[], river: number[]}} [roads] Points are x and y on the plane.
 *
 * @typedef {{land: number[][], lakes: number[][], borders: number[][]}} Outlines
 *
 * @typedef {object} Ball
 * @property {number} centre A client's index.
 * @property {number} radius In units of distance.
 * @property {"internal" | "medium" | "external" | "kept" | "dropped"} style
 * @property {string} [label]
 * @property {boolean} [quiet] Drawn faintly, since another ball is being tested.
 * @property {number[]} [reach] On roads: two junctions and their distances, four numbers a road.
 *
 * @typedef {object} Layers
 * @property {Record<number, number>} [supply] Units by facility; zeros are left out.
 * @property {Record<number, number>} [used]
 * @property {string} [clients] One letter a client: see `marks` in look.js.
 * @property {number[]} [removed] Facilities to fade.
 * @property {number[]} [links] Facility, client and share, three numbers a line.
 * @property {number[]} [trips] On roads: a facility's junction, a count, and a path towards it.
 * @property {Ball[]} [balls]
 * @property {number[]} [ringed_clients]
 * @property {number[]} [ringed_facilities]
 * @property {Record<number, string>} [facility_tags]
 * @property {Record<number, string>} [client_tags]
 * @property {string} [title]
 * @property {Layers} [beside] A second picture of the same points, with the same camera.
 * @property {{scene: Scene, outlines?: Outlines}} [other_map] Shown in place of the user's.
 *
 * @typedef {import("./edits.js").Edit} Edit
 * @typedef {{label: string, value: string, mark?: "." | "f" | "1" | "2" | "3" | "a"}} Figure
 * @typedef {{rows: string[][], strong?: number}} Table
 *
 * @typedef {{words: string, amount: number, thing: "clients" | "units" | "clients-needed" | "units-needed" | "cost"}} Side
 * @typedef {{number: string, text: string, verdict?: string, lit?: boolean, sides?: Side[]}} CodeLine
 *
 * @typedef {object} Stop One outcome of a grab.
 * @property {number} at Its place along the strip, from 0 to 1.
 * @property {string} label
 * @property {Layers} layers
 * @property {string} [headline]
 * @property {string} [text]
 * @property {string} [aside]
 * @property {Figure[]} [figures]
 * @property {{label: string, data: object[], layout: object, picks_k?: boolean}} [chart]
 * @property {Edit} [edit]
 *
 * @typedef {object} Grab
 * @property {string} label
 * @property {Stop[]} stops
 * @property {number} [start]
 * @property {{label: string, colour: string, heights: number[]}[]} [series]
 * @property {boolean} [stacked]
 * @property {{at: number, label: string}[]} [ticks]
 * @property {{at: number, label: string}[]} [levels]
 * @property {{start: number, end: number, label?: string}[]} [zones]
 * @property {number[]} [bars]
 * @property {boolean} [rims]
 * @property {boolean} [spoils]
 *
 * @typedef {object} Step
 * @property {string} id
 * @property {string} headline
 * @property {string} text
 * @property {Layers} layers
 * @property {CodeLine[]} [code]
 * @property {Figure[]} [figures]
 * @property {Table} [table]
 * @property {{name: string, statement: string, sides: string, holds: boolean, lapsed?: string}[]} [checks]
 * @property {{label: string, data: object[], layout: object, picks_k?: boolean}} [chart]
 * @property {string} [listing]
 * @property {string} [aside]
 * @property {{title: string, lines: string[]}} [detail]
 * @property {{label: string, edit: Edit, on?: boolean}[]} [offers]
 * @property {{answer: string, reason: string, code?: CodeLine[]}} [question]
 * @property {Grab} [grab]
 * @property {string[]} [picked] The centres of the rounds that Procedure 1 has finished.
 * @property {{words: string, meaning: string, clients?: number[], facilities?: number[]}[]} [glosses]
 * @property {{label: string, right?: boolean, clients?: number[], facilities?: number[], leads?: Step[]}[]} [choices]
 * @property {string} [prompt]
 * @property {string[]} [formerly] Addresses in older links that now lead here.
 * @property {{example: string, address: string, defines?: string[], k?: number}} [origin]
 *
 * @typedef {{id: string, title: string, steps: Step[], click?: "edit" | "pick" | "choose" | "stock" | "hold" | "lose"}} Track
 * @typedef {{id: string, title: string, tracks: Track[], steady?: boolean}} Chapter
 * @typedef {{title: string, scene: Scene, chapters: Chapter[], revision?: number}} Story
 */

/** Put back the lines and the maps that Python sends once and then refers to by number. */
export function unpackStory({ story, shared }) {
  const restore = (layers) => {
    for (const key of ["links", "trips", "other_map"])
      if (typeof layers[key] === "number") layers[key] = shared[layers[key]];
    for (const ball of layers.balls ?? []) ball.reach = shared[ball.reach];
    if (layers.beside) restore(layers.beside);
  };
  const search = (value) => {
    for (const [key, item] of Object.entries(value)) {
      if (key === "layers") restore(item);
      else if (key !== "chart" && item && typeof item === "object") search(item);
    }
  };
  search(story.chapters);
  return story;
}
