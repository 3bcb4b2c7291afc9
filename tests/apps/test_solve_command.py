import json
import os
import subprocess
import sys

import numpy as np
import pytest

import mrmc_core as mrmc


def solved(seed, **fields):
    scenario = mrmc.Scenario(**fields)
    return mrmc.solve(scenario, mrmc.draw_channels(scenario, seed=seed), seed=seed)


def test_json_is_strict_and_holds_the_librarys_result(command):
    status, out, err = command("solve --json --seed 3 --set si_db=-10 --set ul_streams=2,1")
    record = json.loads(out, parse_constant=pytest.fail)
    result = solved(3, si_db=-10, ul_streams=(2, 1))
    assert (status, err) == (0, "")
    assert (record["status"], record["seed"]) == (result.status, 3)
    assert record["cwsm"] == pytest.approx(result.cwsm)
    for name in ("rate_ul", "rate_dl", "mi_radar"):
        np.testing.assert_allclose(record[name], getattr(result.metrics, name))
    assert mrmc.Scenario(**record["scenario"]) == mrmc.Scenario(si_db=-10, ul_streams=(2, 1))


def test_the_table_has_the_cwsm_and_a_row_for_each_receiver(command):
    status, out, _ = command("solve --set pulses=2 --set ul_users=0 --method fast")
    result = solved(0, pulses=2, ul_users=0)
    rate = result.metrics.rate_dl[:, 1]
    assert status == 0
    assert f"CWSM {result.cwsm:.3f} bit" in " ".join(out.split())
    assert f"Downlink user 1 {rate.mean():.3f} {rate.min():.3f}" in " ".join(out.split())
    assert (out.count("Uplink user"), out.count("Radar receiver")) == (0, 4)


def test_a_baseline_is_solved_and_named(command):
    record = json.loads(command("solve --json --set pulses=2 --baseline uncoded")[1])
    scenario = mrmc.Scenario(pulses=2)
    result = mrmc.solve(scenario, mrmc.draw_channels(scenario), baseline="uncoded")
    assert (record["baseline"], record["cwsm"]) == ("uncoded", pytest.approx(result.cwsm))


def test_floors_that_cannot_be_met_give_status_1_and_still_a_result(command):
    status, out, _ = command("solve --json --set pulses=2 --set qos_ul=30")
    assert (status, json.loads(out)["status"]) == (1, "infeasible")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve --set snr_radr_db=5", "snr_radar_db"),
        ("solve --set pulses=0", "pulses"),
        ("solve --set pulses=many", "'many'"),
        ("solve --set si_db=nan", "si_db"),
        ("solve --set ul_antennas=2,2,2", "ul_antennas"),
        ("solve --set pulses", "FIELD=VALUE"),
        ("solve --seed -1", "seed"),
        ("solve --seed x", "--seed"),
        ("solve --method slow", "fast"),
        ("solve --baseline zf", "uncoded"),
        ("solve --baseline bd --set dl_users=3", "bs_tx"),
        ("solve --jso", "--jso"),
        ("dashboard --port 70000", "65535"),
        ("dashboard --host=", "--host"),
        ("lab --port 0", "65535"),
        ("slove", "solve"),
        ("", "COMMAND"),
    ],
)
def test_bad_input_gives_status_2_and_one_line(command, line, words):
    status, out, err = command(line)
    assert (status, out) == (2, "")
    assert words in err
    assert err.count("\n") == 1


def test_solve_loads_no_widget_or_plotting_library():
    line = [sys.executable, "-X", "importtime", "-m", "mrmc_apps", "solve", "--set", "pulses=1"]
    log = subprocess.run(line, capture_output=True, text=True, check=True).stderr
    loaded = {row.rpartition("|")[2].strip().partition(".")[0] for row in log.splitlines()}
    assert "mrmc_core" in loaded
    assert not loaded & {"anywidget", "bokeh", "ipywidgets", "IPython", "jupyterlab", "voila"}


@pytest.mark.skipif(os.name == "nt", reason="a closed pipe is another error on Windows")
def test_a_reader_that_leaves_early_causes_no_traceback():
    line = [sys.executable, "-m", "mrmc_apps", "solve", "--set", "pulses=1"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
