"""The import dialog, and the draft behind it."""

from streamlit.testing.v1 import AppTest

from rflviz.core.distances import Metric
from rflviz.formats.assembly.sides import columns_in_use
from rflviz.formats.examples.gallery import load_sample, sample_folder
from rflviz.formats.request import ReadOptions
from rflviz.formats.saved.instance_file import to_json
from rflviz.formats.tables.roles import Role, Topic
from rflviz.web.import_draft import Draft
from tests.formats.files.makers import map_files
from tests.formats.support import ids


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


def test_a_client_with_no_route_at_all_cannot_be_opened():
    app = pasted("site,a,b,c\nS,1,,3\nT,4,,6")
    assert "No facility has a route to the client b" in app.error[0].value
    assert app.button[0].disabled


def press(app, words):
    return next(button for button in app.button if words in button.label).click().run()


def test_unused_demand_and_capacity_are_one_click_away():
    app = pasted("name,x,y,capacity,population\nA,0,0,5,30000\nB,1,1,9,20000")
    instance = press(press(press(app, "population"), "capacity"), "Open").session_state["opened"]
    assert [site.max_supply for site in instance.facilities] == [5, 9]
    assert len(instance.clients) == 500


def test_a_list_of_edges_is_one_click_from_roads():
    app = pasted("from,to,km\nA,B,1\nB,C,2\nC,D,3\nD,E,4")
    assert "list of roads" in app.error[0].value
    assert press(press(app, "Use as roads"), "Open").session_state["opened"].trips().max() == 10


def test_the_model_and_the_hemisphere_are_chosen_from_lists():
    app = pasted("name,lat,lon,unit cost,fixed cost\nA,42.5,73.5,1,900")
    app = choose(app, "Positions", "West is positive")
    next(box for box in app.selectbox if box.label == "Model").set_value("urfl").run()
    (site,) = press(app, "Open").session_state["opened"].facilities
    assert (site.x, site.cost) == (-73.5, 900)


def test_the_parts_of_a_shapefile_count_as_one_file():
    parts = map_files(".shp", depots=[("S", 1, 2)], shops=[("a", 3, 4), ("b", 5, 6)])
    instance = reading(Draft.of(list(parts.items())))
    assert (ids(instance.facilities), ids(instance.clients)) == (["S"], ["a", "b"])


def test_another_encoding_keeps_the_corrections_and_a_wrong_one_can_be_undone():
    draft = Draft.of([("a.csv", "name,x,y,n\nУфа,1,2,3".encode("koi8_r"))])
    draft.entries[0].set_column(Role.COST, "n")
    draft.set_encoding("gb18030")
    assert "not gb18030 text" in str(draft.whole)
    draft.set_encoding("koi8_r")
    assert [(site.id, site.cost) for site in reading(draft).facilities] == [("Уфа", 3)]
