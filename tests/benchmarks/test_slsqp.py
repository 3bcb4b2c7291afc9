"""The peer must be a fair one: exact gradients, and an answer near the stored one."""

import numpy as np
from threadpoolctl import threadpool_limits

import mrmc_core as mrmc
from benchmarks import reference, stress
from benchmarks.slsqp import Problem, solve_slsqp


def test_the_peers_derivatives_are_its_finite_differences():
    scenario = mrmc.Scenario(pulses=2, radar_tx=3, ul_users=3, ul_streams=1, snr_dl_db=13)
    channels = mrmc.draw_channels(scenario, 0)
    start = mrmc.solve(scenario, channels, init="random", max_iterations=0).design
    problem = Problem(scenario, channels, start)
    x = problem.start
    for function, slope in (
        (problem.cost, problem.cost_slope),
        (problem.slack, problem.slack_slope),
    ):
        steps = [function(x + 1e-6 * e) - function(x - 1e-6 * e) for e in np.eye(x.size)]
        np.testing.assert_allclose(slope(x), np.transpose(steps) / 2e-6, atol=1e-7)


def test_the_peer_comes_near_the_stored_cwsm():
    scenario, channels, _, stored = reference.load("default_0")
    start = mrmc.solve(scenario, channels, max_iterations=0).design
    with threadpool_limits(1):
        design, _ = solve_slsqp(scenario, channels, start)
    metrics = mrmc.evaluate(scenario, channels, design)
    assert metrics.breach < 1e-5
    assert metrics.cwsm > 0.98 * stored["cwsm"]


def test_the_stress_run_notices_a_dishonest_result():
    scenario, channels, design, _ = reference.load("default_0")
    honest = mrmc.solve(scenario, channels, max_iterations=1)
    loud = mrmc.Design(2 * design.p_ul, 0 * design.p_dl, design.code)
    forged = mrmc.Result(mrmc.Status.converged, "", loud, honest.metrics, honest.history)
    assert len(stress.faults(scenario, channels, forged)) == 3
