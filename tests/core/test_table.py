from dataclasses import replace
from xml.etree import ElementTree

import mrmc_core as mrmc


def first_guess(**fields):
    scenario = mrmc.Scenario(**fields)
    return mrmc.solve(scenario, mrmc.draw_channels(scenario), max_iterations=0)


def test_a_terminal_and_a_notebook_show_the_same_rows():
    result = first_guess(qos_ul=0.25, qos_dl=0, dl_users=3)
    page = ElementTree.fromstring(f"<div>{result._repr_html_().replace('<br>', '<br/>')}</div>")
    rows = {row[0].text: [cell.text for cell in row[1:]] for row in page.iterfind(".//tbody/tr")}
    rates = result.metrics.rate_ul[:, 1]
    assert rows["Uplink user 1"] == [f"{rates.mean():.3f}", f"{rates.min():.3f}", "0.250"]
    assert rows["Downlink user 2"][2] == "0.000"
    assert rows["Radar receiver 3"] == [f"{result.metrics.mi_radar[3]:.3f}"]
    assert len(rows) == 2 + 3 + 4
    lines = [line.split() for line in repr(result).splitlines()]
    assert all([*name.split(), *cells] in lines for name, cells in rows.items())
    assert lines[0][:2] == ["CWSM", f"{result.cwsm:.3f}"]


def test_with_no_users_there_is_no_table_of_rates():
    assert "Rate" not in str(first_guess(ul_users=0, dl_users=0))


def test_a_message_from_a_file_stays_text():
    assert "&lt;script&gt;" in replace(first_guess(), message="<script>")._repr_html_()
