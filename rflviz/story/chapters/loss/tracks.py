"""The tracks that the static LP's chapter takes from here."""

from rflviz.story.board import Click, Track
from rflviz.story.chapters.loss import challenge, corners, growth
from rflviz.story.narrator import Narrator


def tracks(say: Narrator) -> list[Track]:
    told = Track("loss", "How bad can it get?", [*corners.steps(), growth.step(say)])
    if not say.live:
        return [told]
    return [told, Track("challenge", "Challenge", [challenge.step(say)], Click.EDIT)]
