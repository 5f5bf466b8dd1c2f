"""The two lessons. Each step raises the question that the next one answers."""

from dataclasses import replace

from rflviz.story.lesson.cues import Ask, Lesson, Part, Poll, Show

_TOWN, _PRICE = "town-and-country", "price-of-static"

_GAME = (
    Show("crowd", "place/first/stock", defines=["planner", "client", "facility", "supply"]),
    Show("crowd", "place/first/guess", defines=["adversary", "day", "k", "caller", "worst day"]),
    Show("crowd", "place/first/verdict", defines=["plan", "total"]),
)
_CROWD = Show("crowd", "place/first/crowd")
_HOW_MANY_DAYS = Poll(
    "Three clients gave 3 days. How many, if any 5 of 20 may call?",
    ["About 100", "About 15,000"],
    "About 15,000",
)
_DAYS = Show("one-ball", "static/main/days")
_IDEA = Show(
    "in-the-middle", "static/main/idea", defines=["free planner", "static policy", "share"]
)
_WHO_CHANGES = Poll(
    "Clients 2 and 3 call next. Who serves client 3 differently?",
    ["The free planner", "The static policy"],
    "The free planner",
)
_ANOTHER_DAY = Show("in-the-middle", "static/main/another-day")
_BARS = (
    Ask(
        "Be the adversary again",
        Poll(
            "Back to 20 clients. Their shares, the lines, are now fixed. Each facility stocks its "
            "5 largest, so none runs out. How do you find the worst day?",
            ["Try every day", "Look for a crowd", "Take the 5 dearest clients"],
            "Take the 5 dearest clients",
        ),
        picture="static/main/splits",
    ),
    Show("one-ball", "static/main/cost", defines=["price"]),
)
_ONE_LP = Show("one-ball", "static/main/splits", defines=["static LP"])
_ANY_LOSS = Poll(
    "Can a free planner ever pay less than this LP?", ["No, never", "Yes, it can"], "Yes, it can"
)
_CORNERS = Show("five-corners", "static/loss/corners")
_HALVES = Poll(
    "If clients take half from each end, what must A stock?",
    ["1 unit", "2 units", "4 units"],
    "2 units",
)
_CAUGHT = Show("five-corners", "static/loss/both-ways", until="caught", brief=True)
_GROWS = Show("five-corners", "static/loss/grows")
_THEOREM_2 = Show("five-corners", "static/main/theorem-2", defines=["Theorem 2"])
_PROOF_OR_PLAN = Poll("Its proof runs a procedure. Is that how to get a plan?", ["Yes", "No"], "No")
_PURPOSE = (
    Show(_TOWN, "split/main/start", defines=["Procedure 1", "class", "C1", "C2", "C3"]),
    Show(_TOWN, "split/main/radius", defines=["r"]),
    Show(
        _TOWN,
        "split/main/pick-1",
        defines=["ball", "internal ball", "medium ball", "external ball"],
    ),
)
_FEW_STARVED = Show(_TOWN, "split/main/checks", brief=True)
_HOW_OFTEN = Poll(
    "If no question gets a yes, the balls grow. How often can they?",
    ["Without end", "A few times"],
    "A few times",
)
_ALL_CLASSED = Show(_TOWN, "split/main/done")
_HOW_NEAR = Poll(
    "How near is this to the best plan?",
    ["Within a tenth", "Over twice as dear"],
    "Over twice as dear",
)
_WORTH_BUYING = (
    Show(_PRICE, "adversary/main/recommended", defines=["recommended plan"]),
    Show(_PRICE, "adversary/main/ladder"),
)
_RECAP = (
    "Fixing shares turns countless days into one small LP. That can cost more, but Procedure 1 "
    "proves a limit. Plans start from that LP, and never from the classes."
)

START = Lesson(
    "Start here",
    [
        Part("lose", "Lose first", [*_GAME, replace(_CROWD, poll=_HOW_MANY_DAYS)]),
        Part("hard", "Too many days", [_DAYS]),
        Part("idea", "The idea", [replace(_IDEA, poll=_WHO_CHANGES), _ANOTHER_DAY]),
        Part("easy", "Now easy", [*_BARS, replace(_ONE_LP, poll=_ANY_LOSS)]),
        Part(
            "cost",
            "The loss",
            [
                replace(_CORNERS, poll=_HALVES),
                _CAUGHT,
                _GROWS,
                replace(_THEOREM_2, poll=_PROOF_OR_PLAN),
            ],
        ),
        Part(
            "proof",
            "The proof",
            [
                *_PURPOSE,
                Show(_TOWN, "split/main/class-1"),
                Show(_TOWN, "split/main/pick-2"),
                Show(_TOWN, "split/main/class-2"),
                Show(_TOWN, "split/main/pick-3"),
                Show(_TOWN, "split/main/class-3"),
                replace(_FEW_STARVED, poll=_HOW_OFTEN),
                Show(_TOWN, "split/main/class-4"),
                _ALL_CLASSED,
            ],
        ),
        Part(
            "buy",
            "What to buy",
            [
                Show(_PRICE, "round/main/start", defines=["rounding"], brief=True),
                Show(_PRICE, "adversary/main/strike", defines=["rounded plan"], poll=_HOW_NEAR),
                *_WORTH_BUYING,
            ],
        ),
    ],
    _RECAP,
)

_WATER_LINE = (
    Ask(
        "Can an LP sort?",
        Poll(
            "The worst day is the sum of the 5 highest prices, and the prices depend on the "
            "shares. Can linear constraints say that?",
            ["Only with a row for each day", "Yes, with a row for each client"],
            "Yes, with a row for each client",
        ),
    ),
    Show("one-ball", "static/small/any-line", until="best-line", defines=["water line", "ω"]),
    Show("one-ball", "static/small/facility", defines=["η", "λ"]),
    Show("one-ball", "static/small/listing"),
)
_NO_RIVALS = (
    Ask(
        "If nothing ran out",
        Poll(
            "Suppose that a facility, once open, could serve any number of callers. How much "
            "would fixed shares lose?",
            ["Nothing", "A constant factor", "More as k grows"],
            "Nothing",
        ),
    ),
    Show("fractional-urfl", "static/theorem-1/everyone", defines=["Theorem 1"], brief=True),
)
_THE_CATCH = Ask(
    "Is there a catch?",
    Poll(
        "Now each unit is paid for again, and can run out. Can the best static policy cost more "
        "than a free planner?",
        ["No, never", "Yes, it can"],
        "Yes, it can",
    ),
)
_LIMITS = (
    Ask(
        "If facilities were small",
        Poll(
            "Theorem 2 lets a facility hold any amount. Here each can hold only one unit. Is a "
            "static policy still nearly as good?",
            ["Yes", "No"],
            "No",
        ),
    ),
    Show("hard-limits", "static/remarks/limits", defines=["hard limit"]),
)
_HOW_MANY_STARVED = Ask(
    "Could many be starved?",
    Poll(
        "Let r be 5 times the average trip on the worst day. Any k starved callers would average "
        "over r / 4. What would their day cost?",
        ["Less than the worst day", "More than the worst day"],
        "More than the worst day",
    ),
)
_WHICH_SUPPLY = Ask(
    "Now buy something",
    Poll(
        "The proof is done. To get a first plan in whole units, what do we start from?",
        ["Procedure 1's classes", "The static LP's supply"],
        "The static LP's supply",
    ),
)

LESSON = Lesson(
    "Lesson",
    [
        Part(
            "lose",
            "Lose first",
            [*_GAME, _CROWD],
            6,
            "Take a vote on each question. Most of the room will name client 3, the farthest.",
        ),
        Part("hard", "Too many days", [Ask("Why not try every day?", _HOW_MANY_DAYS), _DAYS], 2),
        Part(
            "idea",
            "The idea",
            [_IDEA, Ask("Change the day", _WHO_CHANGES), _ANOTHER_DAY],
            4,
            "Page back and forth between the two days.",
        ),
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
                _THE_CATCH,
                _CORNERS,
                Ask("Fix the obvious shares", _HALVES),
                _CAUGHT,
                _GROWS,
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
                _HOW_MANY_STARVED,
                _FEW_STARVED,
                _ALL_CLASSED,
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
                Show("merge", "round/main/start", until="double", defines=["rounding"]),
                Show("merge", "round/main/result", defines=["rounded plan"]),
                Show(_PRICE, "adversary/main/strike", until="serve"),
                Ask("Would you buy it?", _HOW_NEAR),
                *_WORTH_BUYING,
            ],
            8,
            "Ask which passes the first map needs, and which only the proof does.",
        ),
    ],
    _RECAP,
)

LESSONS = {"start": START, "lesson": LESSON}
