from dataclasses import replace

import pytest

import mrmc_core as mrmc
from mrmc_apps.job import Job, Stopped
from mrmc_apps.panels.tradeoff import TradeOffPanel
from mrmc_apps.studies.priority import with_priority
from mrmc_apps.studies.rivals import Score, scene_of
from mrmc_apps.studies.tradeoff import SHARES, frontier, is_beyond, trade_off

LIMIT = 300  # seconds; only turns a hang into a failure
SMALL = mrmc.Scenario(
    pulses=2, radar_tx=2, radar_rx=1, ul_users=1, bs_tx=2, dl_streams=1, target_gain_db=-8
)


@pytest.fixture(scope="module")
def panel():
    return TradeOffPanel(SMALL, seed=1, false_alarm=0.05)


def test_the_current_point_is_the_plain_solve(panel):
    channels = mrmc.draw_channels(SMALL, 1)
    result = mrmc.solve(SMALL, channels)
    rate = result.metrics.rate_ul.mean(axis=0).sum() + result.metrics.rate_dl.mean(axis=0).sum()
    chance = mrmc.detection_probability(SMALL, channels, result.design, 0.05)
    drawn = panel.figures[0].renderers[-2].data_source.data
    assert (drawn["rate"], drawn["detection"]) == ([pytest.approx(rate)], [100 * chance])
    assert f"{rate:.1f} bit/s/Hz" in panel.caption(panel.numbers)


def test_weight_on_the_radar_buys_detection_with_rate(panel):
    cell, radar = panel.numbers.sweep[0], panel.numbers.sweep[1]
    assert cell.rate > 1.2 * radar.rate
    assert radar.detection > cell.detection + 0.05


def test_a_baseline_that_the_sizes_rule_out_is_named(panel):
    assert [name for name, one in panel.numbers.rivals.items() if one is None] == ["bd"]
    row = panel.figures[1].value.partition("Block diagonalisation")[2].partition("</tr>")[0]
    assert "too few antennas" in row


def test_a_new_priority_and_a_given_design_move_the_current_point_but_not_the_sweep(panel):
    scenario, channels = with_priority(SMALL, 0.85), mrmc.draw_channels(SMALL, 1)
    guess = mrmc.solve(scenario, channels, max_iterations=0)
    other = TradeOffPanel(false_alarm=0.05, start=False)
    other.set_scene(scenario, channels, 1, design=guess.design)
    assert other.wait(LIMIT)
    assert other.numbers.current.cwsm == pytest.approx(guess.cwsm)
    assert other.numbers.sweep == panel.numbers.sweep


def test_the_frontier_leaves_out_beaten_and_infeasible_designs():
    keen, fast, beaten = (Score(0, r, 0, d, True) for r, d in [(1, 0.9), (5, 0.4), (4, 0.4)])
    assert frontier([fast, beaten, Score(0, 9, 0, 1, False), keen]) == [keen, fast]


@pytest.mark.parametrize(
    ("rate", "detection", "beyond"),
    [(3, 0.6, False), (3, 0.7, True), (6, 0, True), (0, 0.9, False)],
)
def test_a_rival_is_placed_against_the_line_between_the_points(rate, detection, beyond):
    line = [Score(0, 1, 0, 0.9, True), Score(0, 5, 0, 0.4, True)]
    assert is_beyond(Score(0, rate, 0, detection, True), line) is beyond


def test_points_are_reported_one_by_one_until_the_job_is_stopped():
    seen = []
    job = Job(lambda: len(seen) == 3, lambda _done, _total, so_far: seen.append(so_far))
    with pytest.raises(Stopped):
        trade_off(scene_of(SMALL, None, 0), job=job)
    assert [tuple(part.sweep) for part in seen] == [SHARES[:count] for count in range(3)]


def test_the_caption_says_when_detection_is_saturated(panel):
    found = panel.numbers
    certain = replace(found, current=found.current._replace(detection=0.9999))
    assert "saturated" in panel.caption(certain)
    assert "saturated" not in panel.caption(found)


def test_floors_that_cannot_be_met_are_crossed_out_and_give_no_line():
    panel = TradeOffPanel(SMALL.replace(pulses=1, ul_users=0, dl_users=1, qos_dl=30))
    line, *_, crosses = (mark.data_source.data["name"] for mark in panel.figures[0].renderers)
    assert (line, len(crosses)) == ([], 1 + len(SHARES) + 6)
    assert "no line is drawn" in panel.caption(panel.numbers)
    assert "misses a guaranteed rate" in panel.verdict(panel.numbers)


def test_with_no_users_there_is_nothing_to_trade():
    panel = TradeOffPanel(SMALL.replace(ul_users=0, dl_users=0))
    assert "nothing to trade" in panel.caption(panel.numbers)


def test_channels_of_other_sizes_are_refused():
    with pytest.raises(ValueError, match="h_ul"):
        TradeOffPanel(SMALL, mrmc.draw_channels(mrmc.Scenario()))
