import highspy
import pytest

from rflviz.paper.lp_text import lp_file
from tests.paper.maps import EXPECTED, case


@pytest.mark.parametrize(
    ("name", "model"),
    [
        ("two-towns", "scrfl"),
        ("hard-limits", "scrfl"),
        ("random-8x30", "scrfl"),
        ("random-8x30", "urfl"),
    ],
)
def test_highs_reads_the_file_and_finds_the_known_value(name, model, tmp_path):
    text, path = lp_file(case(name, model)), tmp_path / "static.lp"
    path.write_text(text, encoding="ascii")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(EXPECTED[name][model]["static_lp"], abs=1e-4)
    assert max(map(len, text.splitlines())) < 255
