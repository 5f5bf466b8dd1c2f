"""The two lessons. Each step raises the question that the next one answers."""

from rflviz.story.lesson.cues import Ask, Lesson, Part, Show

_TOWN = "three-classes"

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
        "The ringed client calls again tomorrow, but the other callers change. On which side can "
        "its lines move?",
        ["Free planner", "Static policy", "Both"],
        "Free planner",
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
    Show("five-corners", "static/loss/corners", until="both-ways"),
    Show("five-corners", "static/loss/caught", brief=True),
)
_THEOREM_2 = Show("five-corners", "static/main/theorem-2", defines=["Theorem 2"])
_WHICH_SUPPLY = Ask(
    "Now buy something",
    "The proof is done. To get a plan in whole units, what do we start from?",
    ["Procedure 1's classes", "The static LP's supply"],
    "The static LP's supply",
)
_ROUNDING = Show("merge", "round/main/start", defines=["rounding"], brief=True)
_ROUNDED = Show("merge", "round/main/result", defines=["rounded plan"])
_WORTH_BUYING = (
    Ask(
        "Would you buy it?",
        "The rounded plan serves every day, and its total is within the promise. Is it the best "
        "plan here?",
        ["Yes", "Nearly", "Far from it"],
        "Far from it",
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
        Part("easy", "Why it is easy", [*_BARS, _ONE_LP]),
        Part("cost", "Its cost", [*_CORNERS, _THEOREM_2]),
        Part("proof", "The proof", [Show(_TOWN, "split/main/start")]),
        Part("buy", "What to buy", [_WHICH_SUPPLY, _ROUNDING, _ROUNDED, *_WORTH_BUYING]),
    ],
)

LESSONS = {"start": START, "lesson": START}
