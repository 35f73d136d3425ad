import math
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from colred.analysis.hardness import proven_nodes
from colred.analysis.report import lines
from colred.knapsack import Backbone, Split, analyze, find_backbone, generate, node_lower_bound
from colred.model import InputError, Problem, Row, Variable
from tests.knapsack.references import dot, knapsack_of
from tests.oracles import brute_force, random_problem

EXAMPLE = Problem.from_arrays([[21, 19]], 106, 113, upper=6)


@pytest.mark.parametrize(("n", "M"), [(50, 10**4), (50, 1000), (8, 10**4), (300, 10**30)])
def test_backbone_comes_back_from_the_weights(n, M):
    for seed in range(1, 6):
        instance = generate("kp-eq", n=n, M=M, seed=seed)
        a = knapsack_of(instance.problem)[0]
        found = find_backbone(a)
        assert found.p == instance.parameters["p"]
        assert [size * found.M + rest for size, rest in zip(found.p, found.r, strict=True)] == a
        assert abs(found.M - M) <= 1


def test_backbone_keeps_signs_and_zeros():
    p, r = (3, -1, 0, 7, -2, 5), (1, 2, 0, -1, 0, 1)
    a = [size * 10**5 + rest for size, rest in zip(p, r, strict=True)]
    assert find_backbone(a) == Backbone(p, 10**5, r)


@pytest.mark.parametrize("limits", [(1, 100), (1, 10**5), (10**6, 2 * 10**6), (1, 10**18)])
def test_random_weights_have_no_backbone(limits):
    rng = random.Random(0)
    for n in [1, 2, 3, 4, 5, 7, 10, 20] * 4 + [50]:
        assert find_backbone([rng.randint(*limits) for _ in range(n)]) is None


def test_first_example():
    found = analyze(EXAMPLE, direction=[1, -1])
    assert (found.split, found.backbone) == (Split((1, 1), 5), Backbone((1, 1), 20, (1, -1)))
    assert found.direction.max == Fraction(113, 21)
    assert [width.integer_width for width in found.widths_before] == [6, 6]
    assert found.widths_after[-1] == found.thin_directions[0]
    assert found.reformulation_helps


@pytest.mark.parametrize(
    ("family", "n"),
    [("jeroslow", 21), ("todd", 21), ("avis", 21), ("reverse-avis", 20), ("kp-eq", 20)],
)
def test_split_and_node_bound_are_those_of_the_recipe(family, n):
    instance = generate(family, n=n)
    found, split = analyze(instance.problem), instance.split
    assert found.split == split
    assert found.backbone.p == split.direction
    assert found.node_lower_bound == node_lower_bound(
        split.direction, split.k, instance.parameters["u"]
    )


def test_node_bound_sees_through_shifts_flips_and_scaling():
    instance = generate("avis", n=9)
    a, _, beta, _ = knapsack_of(instance.problem)
    # x1 becomes 4 - x1, x2 becomes x2 + 3, and the row is stated twice, in other units.
    row, side = [-a[0], *a[1:]], beta - 4 * a[0] - 3 * a[1]
    problem = Problem.from_arrays(
        [[Fraction(w, 7) for w in row], [-2 * w for w in row]],
        None,
        [Fraction(side, 7), -2 * side],
        lower=[3, -3] + [0] * 7,
        upper=[4, -2] + [1] * 7,
    )
    assert analyze(problem).node_lower_bound == 2**4


def test_node_bound_is_withheld_where_the_theorem_does_not_apply():
    problem, split = generate("avis", n=9).problem, Split((1,) * 9, 4)
    assert proven_nodes(problem, split) == (2**4, math.comb(9, 4))
    assert proven_nodes(problem, Split((1,) * 9, 3)) is None
    second_row = replace(problem, rows=(*problem.rows, Row("d", {0: 1, 1: 1}, None, 1)))
    assert proven_nodes(second_row, split) is None
    hopeless = Variable("z", Fraction(1, 3), Fraction(2, 3))
    wider = replace(problem, variables=(*problem.variables, hopeless))
    assert proven_nodes(wider, Split((1,) * 9 + (0,), 4)) is None


def test_split_hidden_in_two_equalities():
    problem = Problem.from_arrays([[1, 1, 2, 0], [1, -1, 0, 4]], [3, 2], [3, 2], lower=None)
    found = analyze(problem)
    assert found.split
    assert found.node_lower_bound is None


def test_claims_hold_on_random_problems():
    splits = 0
    for seed in range(120):
        problem = random_problem(seed, objective=seed % 2)
        found, points = analyze(problem), brute_force(problem)
        assert not (points and (found.split or found.relaxation_is_empty))
        for width in found.thin_directions:
            assert all(width.min <= dot(width.direction, x) <= width.max for x in points)
        assert list(lines(found))[-1].startswith("Advice: ")
        splits += bool(found.split)
    assert splits


def test_continuous_variables_give_no_split():
    assert analyze(Problem.from_arrays([[2, 2]], 1, 1, integer=[True, False])).split is None
    assert analyze(Problem(())).reformulation_helps is False


@pytest.mark.parametrize(
    ("family", "parameters"),
    [("market-split", {"rows": 3}), ("dkp-opt", {"n": 20}), ("kp-eq-frobenius", {"n": 6})],
)
def test_advice_for_hard_families(family, parameters):
    assert analyze(generate(family, **parameters).problem).reformulation_helps


def test_advice_sees_tight_rows_behind_penalised_slacks():
    split = generate("market-split", rows=3).problem
    slacks = tuple(Variable(f"s{i}", integer=False) for i in range(3))
    rows = [replace(row, terms=(*row.terms, (20 + i, 1))) for i, row in enumerate(split.rows)]
    loose = Problem((*split.variables, *slacks), rows)
    assert analyze(replace(loose, objective={20: 1, 21: 1, 22: 1})).reformulation_helps
    assert not analyze(loose).reformulation_helps


def test_advice_for_an_ordinary_model():
    rng = random.Random(0)
    covers = [[int(rng.random() < 0.3) for _ in range(25)] for _ in range(15)]
    costs = [rng.randint(1, 99) for _ in range(25)]
    found = analyze(Problem.from_arrays(covers, 1, None, upper=1, objective=costs))
    assert (found.backbone, found.split, found.reformulation_helps) == (None, None, False)
    assert "reformulation is unlikely to help" in found.advice


def test_estimate_grows_with_the_model():
    small, large = (analyze(generate("market-split", rows=m).problem) for m in (3, 8))
    assert 0 <= small.estimated_seconds < large.estimated_seconds


def test_time_limit_leaves_the_advice_open():
    found = analyze(generate("market-split").problem, time_limit=1e-9)
    assert (found.complete, found.reformulation_helps) == (False, None)


@pytest.mark.parametrize(
    "problem",
    [
        replace(EXAMPLE, variables=(Variable("$\\nope{$", 0, 6), Variable("a\x1b", 0, 6))),
        Problem.from_arrays([[21, -19]], 1, 3, lower=None),
        Problem.from_arrays([[1, 1]], 10**400, 10**400),
        Problem.from_arrays([[1, 1]], None, -1),
        Problem.from_arrays([[2, 2, 2]], 3, 3),
    ],
)
def test_plots_of_awkward_models(problem, tmp_path):
    analyze(problem).plot(tmp_path / "widths.svg")
    assert "After: the new variables" in (tmp_path / "widths.svg").read_text()


def test_plot_needs_a_known_suffix(tmp_path):
    with pytest.raises(InputError, match="must end in"):
        analyze(EXAMPLE).plot(tmp_path / "widths.txt")
    assert not list(tmp_path.iterdir())


def test_the_plot_agrees_with_the_advice_and_its_legend_covers_nothing(monkeypatch):
    from colred.analysis import picture
    from colred.analysis.dive import dive

    found = analyze(generate("market-split", rows=4, bound=100, seed=1).problem)
    before, after = (dive(found.problem, w) for w in (found.widths_before, found.widths_after))
    assert found.reformulation_helps
    assert after.leaves * 10 < before.leaves
    figures = []
    monkeypatch.setattr(picture, "save_figure", lambda figure, _: figures.append(figure))
    found.plot("unwritten.png")
    (figure,) = figures
    figure.draw_without_rendering()
    legend = figure.legends[0].get_window_extent()
    assert not any(legend.overlaps(axes.get_tightbbox()) for axes in figure.axes)
