"""The import dialog on files that need a question answered."""

from playwright.sync_api import expect

from tests.formats.support import HERE

HARD = HERE / "hard"


def choose(dialog, label, option):
    dialog.get_by_role("combobox", name=label).click()
    dialog.page.get_by_role("option", name=option, exact=True).click()


def test_a_workbook_with_a_sheet_for_each_year(show):
    screen = show()
    dialog = screen.open_dialog()
    dialog.locator("input[type=file]").set_input_files(HARD / "years.xlsx")
    expect(dialog).to_contain_text("could each be the clients")
    opener = dialog.get_by_test_id("stBaseButton-primary")
    expect(opener).to_be_disabled()
    choose(dialog, "Which lists the clients?", "Shops 2026")
    expect(dialog).to_contain_text("3 facilities and 7 clients")
    expect(dialog.get_by_test_id("stImage").locator("img")).to_be_visible()
    expect(opener).to_be_in_viewport(ratio=1)
    opener.click()
    expect(screen.page.locator(".rv-surface")).to_contain_text("Dépôt Nord")
    assert len(screen.settle().read("story.scene.clients")) == 7
