/** What the page can ask of Python. tests/player/test_edits.py holds it to story/edits.py. */

/**
 * @typedef {"facilities" | "clients"} Kind
 * @typedef {"undo" | "redo" | "clear" | "stop" | "longer" | "pin"} Command
 *
 * @typedef {{op: Command}
 *   | {op: "add", kind: Kind, id: string, x: number, y: number, cost?: number}
 *   | {op: "move", kind: Kind, id: string, x: number, y: number, drag?: number}
 *   | {op: "cost", id: string, cost: number}
 *   | {op: "erase", kind: Kind, id: string}
 *   | {op: "road", x: number, y: number, to_x: number, to_y: number, erase?: boolean}
 *   | {op: "set", k?: number, model?: "scrfl" | "urfl", alpha?: number, radius_factor?: number,
 *      distance_cost?: number, currency?: string, distance_unit?: string, keep_stock?: boolean}
 *   | {op: "hold", id: string, by: number}
 *   | {op: "adopt", supply: string[]}
 *   | {op: "pick", picks: string[]}
 *   | {op: "game", plan?: "paper" | "recommended", scenario?: string[], supply?: string[]}
 *   | {op: "choose", id: string}
 *   | {op: "lasso", ids: string[]}
 *   | {op: "stock", id: string, by: number}
 *   | {op: "lose", id: string}
 *   | {op: "example", name: string, step?: string}
 *   | {op: "link", token: string}
 *   | {op: "restore", token: string}
 *   | {op: "download", file: string}
 * } Edit
 */
export {};
