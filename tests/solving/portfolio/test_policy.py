import math

import pytest

from colred.solving.portfolio import params
from colred.solving.portfolio.policy import Forecast, History, forecast, proof_seconds, shares

RIVALS = [History("tree"), History("outside"), History("outside"), History("outside")]


def share(history, elapsed, is_knapsack_system=False):
    return shares(is_knapsack_system, [history, *RIVALS], elapsed)[0]


@pytest.mark.parametrize(
    ("history", "elapsed", "is_knapsack_system", "least", "most"),
    [
        # With no evidence, a rival is a rival.
        (History("enumeration"), 1, False, 0.10, 0.15),
        (History("enumeration"), 0, True, 0.5, 0.7),
        # An estimate counts once the rivals have had their chance.
        (History("enumeration", Forecast(100)), 1, False, 0.10, 0.15),
        (History("enumeration", Forecast(100)), 200, False, 0.5, 0.6),
        (History("enumeration", Forecast(0.01)), 1, False, 0.75, 0.85),
        (History("trials", Forecast(1)), 0.2, True, 0.95, 0.99),
        # It decays when it is overrun, or when earlier ones did not end the run.
        (History("enumeration", Forecast(0, overrun=1)), 10, False, 0.3, 0.35),
        (History("enumeration", Forecast(0, overrun=4)), 10, False, 0.10, 0.15),
        (History("enumeration", Forecast(0.01), earlier=4, is_part=True), 10, False, 0.04, 0.07),
        # One that is out of reach costs the share, but never all of it.
        (History("enumeration", Forecast(1e9)), 1, False, 0.01, 0.03),
        # Bad luck costs the trials their boost; only many misses cost more, and by degrees.
        (History("trials", Forecast(1, 7, misses=12)), 14, True, 0.55, 0.6),
        (History("trials", Forecast(1, 35, misses=40)), 60, True, 0.4, 0.45),
        (History("trials", Forecast(1, 995, misses=1000)), 5000, True, 0.1, 0.2),
        # A bound that lags behind the proven one costs share, and one that leads costs none.
        (History("outside", gap=0.5), 1, False, 0.19, 0.2),
        (History("outside", gap=1.26), 1, False, 0.10, 0.11),
        (History("outside", gap=50), 1, False, 0.04, 0.06),
        (History("outside", can_prove=False), 1, False, 0.04, 0.06),
        (History("tree", is_part=True, has_won=True), 1, False, 0.15, 0.2),
    ],
)
def test_the_table(history, elapsed, is_knapsack_system, least, most):
    assert least < share(history, elapsed, is_knapsack_system) < most


def test_no_guess_switches_anyone_off():
    hopeless = History("tree", Forecast(math.inf), is_part=True, is_reserve=True)
    found = shares(True, [History("trials", Forecast(0), has_won=True), hopeless], 1e6)
    assert found[1] >= params.FLOOR
    assert sum(found) == pytest.approx(1)


def test_a_forecast_is_overrun_only_past_its_slack():
    assert [forecast(10, used)[:2] for used in (4, 15, 25)] == [(6, 0), (0, 0), (0, 5)]


@pytest.mark.parametrize("claim", [0.2, 1, 10])
def test_a_proof_never_takes_the_run_past_three_times_the_claim_and_a_second(claim):
    run = 2 * claim + 0.3
    assert 0 < proof_seconds(claim, run) <= 3 * claim + 1 - run
