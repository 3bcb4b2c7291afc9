"""The co-design panel, as the dashboard and as the first lesson show it."""

from playwright.sync_api import expect

from mrmc_apps.figures import style


def check_drawn_and_live(panel, pixels, eventually):
    panel.scroll_into_view_if_needed()
    curve, rates = (panel.locator(".mrmc-figure").nth(index) for index in range(2))
    score = panel.locator(".mrmc-tile", has_text="CWSM").locator("b")
    radar_power = panel.locator(".widget-slider", has_text="Radar power")

    # More pixels than a legend's sample has, so the data are drawn.
    def drawn():
        found = [pixels(curve, style.UPLINK), pixels(rates, style.DOWNLINK)]
        return all(len(positions) > 100 for positions in found) and found

    before, first_score = eventually(drawn), score.inner_text()
    assert float(first_score) > 0

    radar_power.get_by_role("slider").press("Home")
    expect(radar_power.locator(".widget-readout")).to_have_text("−20")
    expect(score).not_to_have_text(first_score)
    expect(panel.get_by_role("status")).to_contain_text("Every user gets the guaranteed rate")
    expect(panel.locator(".mrmc-stale")).to_have_count(0)
    eventually(lambda: (now := drawn()) and now[0] != before[0] and now[1] != before[1])

    # A burst of moves that ends where it began gives the first answer again.
    for _ in range(6):
        radar_power.get_by_role("slider").press("PageUp")  # five steps
    expect(radar_power.locator(".widget-readout")).to_have_text("10")
    expect(score).to_have_text(first_score)
    expect(panel.locator(".mrmc-stale")).to_have_count(0)


def test_in_the_first_lesson(serve, page, run_all_cells, pixels, eventually):
    page.set_viewport_size({"width": 1366, "height": 5000})  # JupyterLab draws only what is in view
    run_all_cells(serve("lab").url)
    expect(page.locator(".mrmc-panel")).to_have_count(2)
    first, second = page.locator(".mrmc-panel").all()
    expect(second.get_by_role("status")).to_contain_text("No design was found")
    untouched = second.inner_text()
    check_drawn_and_live(first, pixels, eventually)
    assert second.inner_text() == untouched
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    expect(page.locator(".Toastify__toast")).to_have_count(0)  # such as the offer of Jupyter news
