"""The import dialog, and the draft behind it."""

from streamlit.testing.v1 import AppTest

from rflviz.core.distances import Metric
from rflviz.formats.assembly.sides import columns_in_use
from rflviz.formats.examples.gallery import load_sample, sample_folder
from rflviz.formats.request import ReadOptions
from rflviz.formats.saved.instance_file import to_json
from rflviz.formats.tables.roles import Role, Topic
from rflviz.web.import_draft import Draft


def page():
    import streamlit as st

    from rflviz.web.import_dialog import show_import

    if "opened" not in st.session_state:
        show_import(lambda instance: st.session_state.update(opened=instance), lambda: None)


def pasted(text):
    return AppTest.from_function(page, default_timeout=60).run().text_area[0].set_value(text).run()


def choose(app, label, option):
    box = next(box for box in app.selectbox if box.label == label)
    return box.set_value(box.options.index(option)).run()


def reading(draft):
    return draft.result(ReadOptions(columns=draft.columns))


def in_use(draft, topic):
    return columns_in_use(draft.tables, ReadOptions(columns=draft.columns))[topic]


def test_a_pasted_table_opens_once_its_columns_are_corrected():
    app = pasted("town,u,v\nA,48.5,2.5\nB,47.5,3.5")
    assert app.button[0].disabled
    assert "latitude" in app.error[0].value
    assert "column" in app.error[0].value
    app = choose(choose(app, "Latitude", "u"), "Longitude", "v")
    app.number_input[0].set_value(2).run().button[0].click().run()
    instance = app.session_state["opened"]
    assert (instance.clients[0].x, instance.clients[0].y, instance.k) == (2.5, 48.5, 2)


def test_an_instance_file_needs_no_questions():
    app = pasted(to_json(load_sample("two-towns")))
    assert not app.selectbox
    assert app.button[0].click().run().session_state["opened"].k == load_sample("two-towns").k


def test_tables_are_sorted_out_and_can_change_places():
    names = ("cities.csv", "depots.csv")
    draft = Draft.of([(name, (sample_folder() / name).read_bytes()) for name in names])
    assert len(reading(draft).facilities) == 9
    draft.set_topic(draft.in_order[0], Topic.CLIENTS)
    assert len(reading(draft).facilities) == 40


def test_another_form_keeps_the_columns():
    draft = Draft.of([("a.csv", b"name,x,y\nA,2,48")])
    assert reading(draft).metric is Metric.EUCLIDEAN
    draft.entries[0].set_form((Role.LATITUDE, Role.LONGITUDE), in_use(draft, Topic.PLACES))
    assert reading(draft).metric is Metric.GREAT_CIRCLE
    assert reading(draft).clients[0].y == 48


def test_a_matrix_can_be_turned_round():
    draft = Draft.of([("a.csv", b",a,b,c\nS,1,2,3\nT,4,5,6")])
    assert reading(draft).distances.shape == (2, 3)
    draft.entries[0].set_form((Role.CLIENT,), in_use(draft, Topic.DISTANCES))
    assert reading(draft).distances.shape == (3, 2)


def test_files_that_do_not_go_together():
    table, whole = ("a.csv", b"x,y\n1,2"), ("b.json", to_json(load_sample("crowd")).encode())
    assert "whole instance" in str(Draft.of([table, whole]).whole)
    assert "at most 3" in str(Draft.of([table] * 4).whole)


def test_pairs_with_no_route_are_counted_before_the_table_is_opened():
    app = pasted("from,to,km\nS,a,1\nS,b,2\nT,a,3\nT,b,4\nU,a,5")
    assert any("1 pair has no route" in text.value for text in app.markdown)
