"""The two lessons. Each step raises the question that the next one answers."""

from dataclasses import replace

from rflviz.story.lesson.cues import Ask, Lesson, Part, Show

_TOWN = "town-and-country"

_LOSE_FIRST = (
    Show("crowd", "place/first/stock", defines=["planner", "client", "facility", "supply"]),
    Show("crowd", "place/first/guess", defines=["adversary", "day", "k", "caller", "worst day"]),
    Show("crowd", "place/first/verdict", defines=["plan", "total"]),
    Show("crowd", "place/first/crowd"),
)
_DAYS = (
    Ask(
        "Why not try every day?",
        "With 3 clients there were 3 days to try. Here any 5 of 20 clients may call. How many "
        "days is that?",
        ["About 100", "About 1,500", "About 15,000"],
        "About 15,000",
    ),
    Show("one-ball", "static/main/days"),
)
_IDEA = (
    Show("one-ball", "static/main/idea", defines=["free planner", "static policy", "share"]),
    Ask(
        "Change the day",
        "The ringed client calls again tomorrow, but the other callers change. Whose lines to it "
        "can move?",
        ["The free planner's", "The static policy's", "Both"],
        "The free planner's",
    ),
    Show("one-ball", "static/main/another-day"),
)
_BARS = (
    Ask(
        "Be the adversary again",
        "Every client's shares are now fixed, and the stock covers them. How do you find the "
        "dearest day?",
        ["Try every day", "Look for a crowd", "Take the 5 dearest clients"],
        "Take the 5 dearest clients",
        picture="static/main/splits",
    ),
    Show("one-ball", "static/main/cost", defines=["price"]),
)
_ONE_LP = Show("one-ball", "static/main/splits", defines=["static LP"])
_CORNERS = (
    Ask(
        "Is there a catch?",
        "Fixed shares made the problem easy. Where units can run out, can the best static policy "
        "cost more than a free planner?",
        ["No, never", "Yes, it can"],
        "Yes, it can",
    ),
    Show("five-corners", "static/loss/corners"),
    Ask(
        "Fix the obvious shares",
        "Let every client take half from each of its two corners. All four of A's neighbours may "
        "call together. How many units must A stock?",
        ["1", "2", "4"],
        "2",
    ),
    Show("five-corners", "static/loss/both-ways"),
    Show("five-corners", "static/loss/caught", brief=True),
)
_THEOREM_2 = Show("five-corners", "static/main/theorem-2", defines=["Theorem 2"])
_PURPOSE = (
    Show(_TOWN, "split/main/start", defines=["Procedure 1", "class", "C1", "C2", "C3"]),
    Show(_TOWN, "split/main/radius", defines=["r"]),
    Show(
        _TOWN,
        "split/main/pick-1",
        defines=["ball", "internal ball", "medium ball", "external ball"],
    ),
)
_HOW_MANY = Ask(
    "Could many be starved?",
    "Let r be 5 times the average trip on the worst day. Any k starved callers would average "
    "over r / 4. What would their day cost?",
    ["Less than the worst day", "More than the worst day"],
    "More than the worst day",
)
_WHICH_SUPPLY = Ask(
    "Now buy something",
    "The proof is done. To get a first plan in whole units, what do we start from?",
    ["Procedure 1's classes", "The static LP's supply"],
    "The static LP's supply",
)
_ROUNDING = Show("merge", "round/main/start", defines=["rounding"])
_ROUNDED = Show("merge", "round/main/result", defines=["rounded plan"])
_WORTH_BUYING = (
    Ask(
        "Would you buy it?",
        "The rounded plan serves every day, and keeps its promise. How near is it to the best plan "
        "for this map?",
        ["It is the best", "Within a tenth", "Over twice as dear"],
        "Over twice as dear",
    ),
    Show("merge", "adversary/main/recommended", defines=["recommended plan"]),
    Show("merge", "adversary/main/ladder"),
)

START = Lesson(
    "Start here",
    [
        Part("lose", "Lose first", _LOSE_FIRST),
        Part("hard", "Too many days", _DAYS),
        Part("idea", "The idea", _IDEA),
        Part("easy", "Now easy", [*_BARS, _ONE_LP]),
        Part("cost", "The loss", [*_CORNERS, _THEOREM_2]),
        Part(
            "proof",
            "The proof",
            [
                *_PURPOSE,
                Show(_TOWN, "split/main/class-1"),
                Show(_TOWN, "split/main/class-2"),
                Show(_TOWN, "split/main/pick-3"),
                Show(_TOWN, "split/main/class-3"),
                _HOW_MANY,
                Show(_TOWN, "split/main/checks", until="done", brief=True),
            ],
        ),
        Part(
            "buy",
            "What to buy",
            [_WHICH_SUPPLY, replace(_ROUNDING, brief=True), _ROUNDED, *_WORTH_BUYING],
        ),
    ],
)

_WATER_LINE = (
    Ask(
        "Can an LP sort?",
        "The worst day is the sum of the 5 highest prices, and the prices depend on the shares. "
        "Can linear constraints say that?",
        ["Only with a row for each day", "Yes, with a row for each client"],
        "Yes, with a row for each client",
    ),
    Show("one-ball", "static/small/any-line", until="best-line", defines=["water line", "ω"]),
    Show("one-ball", "static/small/facility", defines=["η", "λ"]),
    Show("one-ball", "static/lp/listing"),
)
_NO_RIVALS = (
    Ask(
        "If nothing ran out",
        "Suppose that a facility, once open, could serve any number of callers. How much would "
        "fixed shares lose?",
        ["Nothing", "A constant factor", "More as k grows"],
        "Nothing",
    ),
    Show("fractional-urfl", "static/theorem-1/everyone", defines=["Theorem 1"], brief=True),
)
_LIMITS = (
    Ask(
        "If facilities were small",
        "Theorem 2 lets a facility hold any amount. Here each can hold only one unit. Is a static "
        "policy still nearly as good?",
        ["Yes", "No"],
        "No",
    ),
    Show("hard-limits", "static/remarks/limits", defines=["hard limit"]),
)

LESSON = Lesson(
    "Lesson",
    [
        Part(
            "lose",
            "Lose first",
            _LOSE_FIRST,
            6,
            "Take a vote on each question. Most of the room will name client 3, the farthest.",
        ),
        Part("hard", "Too many days", _DAYS, 2),
        Part("idea", "The idea", _IDEA, 4, "Page back and forth between the two days."),
        Part(
            "easy",
            "Now easy",
            [*_BARS, Show("one-ball", "static/main/supply"), _ONE_LP, *_WATER_LINE],
            8,
            "Drag the water line. It is the dual of choosing the k tallest bars.",
        ),
        Part(
            "cost",
            "The loss",
            [
                *_NO_RIVALS,
                *_CORNERS,
                Show("five-corners", "static/loss/grows"),
                _THEOREM_2,
                *_LIMITS,
            ],
            9,
            "Let the room propose shares for the five corners. Two questions are open: a constant "
            "factor, and any guarantee under hard limits.",
        ),
        Part(
            "proof",
            "The proof",
            [
                *_PURPOSE,
                Show(_TOWN, "split/main/class-1", until="pick-2"),
                Show(_TOWN, "split/main/class-2", until="pick-3"),
                Show(_TOWN, "split/main/class-3", until="pick-4"),
                Show(_TOWN, "split/main/grow-4-2", until="class-4"),
                _HOW_MANY,
                Show(_TOWN, "split/main/checks", until="done", brief=True),
                Show(_TOWN, "split/policy/c1", until="c3", brief=True),
                Show(_TOWN, "split/policy/alpha", defines=["α"]),
                Show(_TOWN, "split/policy/sum"),
            ],
            13,
            "Vote on each pick. At the growth, ask why it cannot go on for long: each time, the "
            "clients in the ball multiply.",
        ),
        Part(
            "buy",
            "What to buy",
            [
                _WHICH_SUPPLY,
                replace(_ROUNDING, until="double"),
                _ROUNDED,
                Show("merge", "adversary/main/strike", until="serve"),
                *_WORTH_BUYING,
            ],
            8,
            "Ask which passes this map needs, and which only the proof does.",
        ),
    ],
)

LESSONS = {"start": START, "lesson": LESSON}
