/**
 * Every term and symbol, for the screen and for docs/glossary.md. story/lesson/glossary.py reads
 * this too, so the object must stay strict JSON.
 *
 * `forms` is a regular expression for the term as it is written, where that is not just its name.
 * `lights` names what it points at on the map. An `everyday` word is not underlined.
 */
export default {
  "planner": {
    "line": "Moves first, and chooses how much to stock at each facility.",
    "lights": "stocked",
    "everyday": true
  },
  "adversary": {
    "line": "Moves second: it sees the supply, and picks the dearest day.",
    "lights": "callers",
    "everyday": true
  },
  "facility": {
    "forms": "facility|facilities",
    "line": "A square: a place that can hold stock, at a cost for each unit.",
    "lights": "facilities",
    "everyday": true
  },
  "client": {
    "forms": "clients?",
    "line": "A dot: someone who may call for one unit.",
    "lights": "clients",
    "everyday": true
  },
  "supply": {
    "forms": "supply|stocks?|units?",
    "line": "The units in stock. A square's number says how many it holds.",
    "lights": "stocked",
    "everyday": true
  },
  "k": { "line": "How many clients call on one day.", "lights": "callers" },
  "day": {
    "forms": "days?",
    "line": "One choice of the k clients who call, also known as a scenario.",
    "lights": "callers",
    "everyday": true
  },
  "caller": {
    "forms": "callers?",
    "line": "A client who calls on this day.",
    "lights": "callers",
    "everyday": true
  },
  "worst day": {
    "line": "The day that costs most to serve from this supply.",
    "lights": "callers"
  },
  "plan": {
    "forms": "plans?",
    "line": "A supply in whole units, which can really be bought.",
    "lights": "stocked",
    "everyday": true
  },
  "total": {
    "forms": "totals?",
    "line": "The cost of the supply, plus the cost of its worst day.",
    "everyday": true
  },
  "free planner": {
    "line": "May stock fractions, and assigns callers anew each day. Nobody does better.",
    "lights": "links"
  },
  "static policy": {
    "forms": "static polic(?:y|ies)",
    "line": "Fixes every client's shares before anyone calls.",
    "lights": "links"
  },
  "share": {
    "forms": "shares?",
    "line": "The part of a client's unit that comes from one facility, drawn as a line.",
    "lights": "links"
  },
  "price": {
    "forms": "prices?",
    "line": "What one client costs to serve: its trips, weighted by its shares.",
    "lights": "links"
  },
  "static LP": {
    "forms": "static LP|LP",
    "line": "The linear program that finds the cheapest static policy and its supply.",
    "lights": "links"
  },
  "water line": {
    "forms": "water line|k?μ",
    "line": "μ, a height that is charged k times, whatever the bars are."
  },
  "ω": {
    "forms": "Σ?ωⱼ?",
    "line": "The part of a client's price that is above the water line. Σω adds them up."
  },
  "η": {
    "forms": "k?ηᵢ?",
    "line": "A facility's own water line, over the shares that it gives.",
    "lights": "ringed"
  },
  "λ": {
    "forms": "Σ?λ(?:ᵢⱼ)?",
    "line": "The part of a share that is above its facility's line. Σλ adds them up.",
    "lights": "ringed"
  },
  "SCRFL": { "line": "The usual model here: each unit is paid for, and serves one caller." },
  "URFL": { "line": "The model in which a facility is paid for once, and never runs out." },
  "Theorem 1": { "line": "If facilities never run out, a static policy loses nothing." },
  "Theorem 2": {
    "line": "A static policy loses a factor of at most a constant times log k / log log k."
  },
  "Procedure 1": {
    "line": "Splits the clients into three classes, to prove Theorem 2. No plan uses it."
  },
  "class": {
    "forms": "class(?:es)?",
    "line": "One of three groups of clients, each with its own way to fix shares.",
    "lights": "classed"
  },
  "ball": {
    "forms": "balls?",
    "line": "All that lies within some distance of one client.",
    "lights": "balls"
  },
  "r": {
    "line": "The step in the balls' radii: a multiple of what one caller costs on the worst day.",
    "lights": "balls"
  },
  "radius factor": {
    "line": "r divided by what one caller costs on the worst day. The proof takes 5.",
    "lights": "balls"
  },
  "internal ball": {
    "forms": "internal(?: ball)?",
    "line": "The smallest of the three balls, at first of radius r.",
    "lights": "internal"
  },
  "medium ball": {
    "forms": "medium(?: ball)?",
    "line": "The middle ball, r wider than the internal one.",
    "lights": "medium"
  },
  "external ball": {
    "forms": "external(?: ball)?",
    "line": "The largest ball, r wider than the medium one.",
    "lights": "external"
  },
  "ℓ": {
    "forms": "ℓ|level",
    "line": "The level: 1 at first, and one more each time that the balls grow.",
    "lights": "balls"
  },
  "α": {
    "forms": "2?α",
    "line": "The proof's dial: a larger α buys more supply, and makes trips shorter."
  },
  "C1": {
    "forms": "C1|crowded",
    "line": "Crowded: k or more clients in one ball, enough for a whole day.",
    "lights": "1"
  },
  "C2": {
    "forms": "C2|starved",
    "line": "Starved: the supply nearby cannot serve even half of them.",
    "lights": "2"
  },
  "C3": {
    "forms": "C3|supplied",
    "line": "Supplied: enough supply is nearby to set it aside for them.",
    "lights": "3"
  },
  "rounding": {
    "line": "Turns the static LP's fractions into whole units, with a proven limit on the cost.",
    "lights": "stocked"
  },
  "rounded plan": { "line": "What the rounding buys. It proves a bound, and is seldom cheap." },
  "recommended plan": {
    "forms": "recommended(?: plan)?",
    "line": "The best plan found by playing planner and adversary against each other."
  },
  "best possible": { "line": "The least total that any plan in whole units can have." },
  "bounds": {
    "line": "The true figure is proven to lie between these two. A single number is exact."
  },
  "hard limit": {
    "forms": "hard limits?",
    "line": "The most that a facility can hold.",
    "lights": "facilities"
  },
  "metric": { "line": "Distances for which no detour beats the direct way." }
};
