import numpy as np
import pytest
from scipy import stats

import mrmc_core as mrmc
from mrmc_apps.job import Job, Stopped
from mrmc_apps.panels.compare import Compared, ComparePanel
from mrmc_apps.studies.compare import Comparison, Contest
from mrmc_apps.studies.rivals import Score, scene_of
from mrmc_apps.sweeps import sweep

LIMIT = 300  # seconds; only turns a hang into a failure
SMALL = mrmc.Scenario(
    pulses=1, radar_tx=2, radar_rx=1, ul_users=0, bs_tx=2, dl_streams=1, qos_dl=1.5
)


def test_it_gives_what_a_sweep_gives():
    found = Contest(scene_of(SMALL, mrmc.draw_channels(SMALL, 5), 5)).run(2, csi_error=0.3)
    schemes = ["codesign", "bd", "random_code"]
    rows = sweep(
        SMALL, "csi_error", [0.3], schemes=schemes, draws=2, seed=5, workers=1, progress=False
    )
    assert "bd" not in found.schemes
    assert {row.status for row in rows if row.scheme == "bd"} == {"refused"}
    for scheme in ("codesign", "random_code"):
        theirs = [row for row in rows if row.scheme == scheme]
        assert found.values(scheme, "cwsm") == pytest.approx([row.cwsm for row in theirs])
        assert found.infeasible(scheme) == sum(not row.feasible for row in theirs)


def test_a_lead_is_a_paired_interval_and_the_caption_follows_it():
    ours = np.array([10.0, 20, 30])
    cwsms = {
        "codesign": ours,
        "bd": ours - [1, 1.1, 0.9],
        "nsp": ours - [-2, -2.1, -2.2],
        "uncoded": ours - [3, -1, 1],
    }
    draws = tuple({s: Score(v[n], 0, 0, 0, n > 0) for s, v in cwsms.items()} for n in range(3))
    found = Comparison(draws, 0.0, 0.01, given=False)
    paired = stats.ttest_rel(ours, cwsms["bd"]).confidence_interval()
    assert found.lead("bd", "cwsm") == pytest.approx((1, *paired))
    caption = ComparePanel(start=False).caption(Compared(found, "cwsm"))
    assert "clearly ahead of 1 of the 3" in caption
    assert "clearly behind “Null-space projection”" in caption
    assert "Against “Uncoded” it is too close" in caption
    assert caption.count(">1 of 3<") == 4


def test_given_channels_are_one_draw_unless_the_csi_error_varies():
    channels = mrmc.draw_channels(SMALL, 7)
    panel = ComparePanel(start=False)
    panel.set_scene(SMALL, channels, 0)
    assert panel.wait(LIMIT)
    values = panel.numbers.comparison.values("codesign", "cwsm")
    assert values.tolist() == [mrmc.solve(SMALL, channels).cwsm]
    caption = panel.caption(panel.numbers)
    assert "single draw" in caption
    assert "too few antennas" in caption
    assert "nan" not in caption

    panel.controls["draws"].value, panel.controls["csi_error"].value = 2, 0.1
    assert panel.wait(LIMIT)
    estimate = mrmc.estimate_channels(SMALL, channels, 0.1, seed=1)
    second = mrmc.evaluate(SMALL, channels, mrmc.solve(SMALL, estimate).design).cwsm
    assert panel.numbers.comparison.values("codesign", "cwsm")[1] == second
    assert "say nothing about other channels" in panel.caption(panel.numbers)


def test_a_stopped_run_has_shown_whole_draws_and_resumes_after_them():
    contest, seen = Contest(scene_of(SMALL, None, 0)), []
    with pytest.raises(Stopped):
        contest.run(2, job=Job(lambda: len(seen) == 9, lambda *report: seen.append(report)))
    assert [part and len(part.draws) for _, _, part in seen] == [None] * 7 + [1] * 2
    seen.clear()
    contest.run(2, job=Job(report=lambda *report: seen.append(report[:2])))
    assert seen == [(done, 14) for done in range(7, 14)]
