import os
import random

import pytest
import z3

import colred
from colred import InputError
from colred.formats.smt.answer import format_answer

HEAD = (
    "(declare-const x Int)(declare-fun |y 1| () Int)(declare-const r Real)(declare-const s Real)\n"
)


def numeral(k):
    return str(k) if k >= 0 else f"(- {-k})"


def random_int(rng, depth, names):
    if not depth:
        return rng.choice([*names, *names, numeral(rng.randint(-9, 9))])
    a, b = (random_int(rng, depth - 1, names) for _ in range(2))
    k, inner = numeral(rng.choice([-5, -2, 3, 4, 7])), random_int(rng, depth - 1, [*names, "t"])
    forms = [f"(+ {a} {b} 1)", f"(- {a} {b})", f"(* {k} {a})", f"(* {a} {k})", f"(div {a} {k})"]
    forms += [f"(mod {a} {k})", f"(let ((t {a}) (x {b})) {inner})", f"(f {a} {b})"]
    return rng.choice([*forms, f"(to_int (/ (to_real {a}) 2.5))"])


def random_script(rng):
    def atom():
        a, b = (random_int(rng, rng.randint(1, 2), ["x", "|y 1|"]) for _ in range(2))
        if rng.random() < 0.4:
            a, b = (
                f"(+ (to_real {a}) (* {rng.choice(['0.5', '(- 2.0)'])} r))",
                rng.choice(["s", "r", "1.5"]),
            )
        relation = rng.choice(["<", "<=", ">", ">=", "="])
        return (
            f"(not ({relation} {a} {b}))"
            if relation != "=" and rng.random() < 0.3
            else f"({relation} {a} {b})"
        )

    return (
        f"{HEAD}(define-fun f ((t Int) (u Int)) Int (- (* 2 t) u x))\n"
        "(assert (and (<= (- 20) x 20) (< (- 20) |y 1| 20) (< 0.0 s 1.0)))\n"
        + "".join(f"(assert (and {atom()} {atom()}))\n" for _ in range(rng.randint(1, 3)))
    )


def z3_says(script, answer=""):
    """With the model of an answer in place of the declarations, if one is given."""
    if definitions := [line for line in answer.splitlines() if "define-fun" in line]:
        script = script.replace(HEAD, "\n".join(definitions))
    solver = z3.Solver()
    solver.from_string(script)
    return str(solver.check())


@pytest.mark.parametrize("seed", range(int(os.environ.get("COLRED_SEEDS", 25))))
def test_random_formulas_agree_with_z3(parse, seed):
    script = random_script(rng := random.Random(seed))
    problem = parse(script)
    answer = format_answer(problem, colred.solve(problem, threads=1))
    assert answer.split()[0] == z3_says(script) == z3_says(script, answer)
    if answer != "unsat":
        cost = random_int(rng, 2, ["x", "|y 1|"])
        best = colred.solve(parse(f"{script}(minimize {cost})"), threads=1).objective
        assert z3_says(f"{script}(assert (= {cost} {numeral(best)}))") == "sat"
        assert z3_says(f"{script}(assert (< {cost} {numeral(best)}))") == "unsat"


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ("(assert (< 0 r 0.000000000000000000000000000001))", "feasible"),
        ("(assert (< r s r))", "infeasible"),
        ("(assert (< x r (+ x 1)))(assert (= r |y 1|))", "infeasible"),
        ("(assert (< 0 r))(maximize r)", "unbounded"),
        ("(assert (< 0 r x))(minimize (+ x (* 0 r)))", "optimal"),
        ("(assert (! (not (not true)) :named a))(assert a)(check-sat)(exit)(", "feasible"),
        ("(assert (not true))", "infeasible"),
    ],
)
def test_edge_cases(parse, body, status):
    assert colred.solve(parse(HEAD + body)).status == status


def test_a_best_value_that_is_not_attained_is_an_error(parse):
    with pytest.raises(InputError, match=r"line2.*not attained"):
        colred.solve(parse(HEAD + "(assert (< r 1))(maximize r)"))


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ("(assert (or (< x 0) (> x 1)))", "'or'"),
        ("(assert (= x (ite (< x 0) 1 2)))", "'ite'"),
        ("(assert (distinct x 1))", "'distinct'"),
        ("(assert (not (= x 1)))", "'not' of an equation"),
        ("(assert (not (< 0 x 1)))", "'not' of a conjunction"),
        ("(assert (= (< x 0) (< x 1)))", "'=' of a formula"),
        ("(assert (forall ((z Int)) (< x z)))", "'forall'"),
        ("(assert (= (* x x) 4))", "nonlinear"),
        ("(assert (= (mod 4 x) 0))", "'mod' by a variable"),
        ("(assert (= (div x 0) 0))", "'div' by zero"),
        ("(assert (= (div r 2) 0))", "takes Int"),
        ("(assert ((_ divisible 3) x))", "divisible"),
        ("(assert (< z 1))", "'z' is not declared"),
        ("(assert (< x 1e3))", "no number"),
        ("(declare-const p Bool)", "Bool variable"),
        ("(declare-const v (_ BitVec 8))", "BitVec"),
        ("(declare-fun g (Int) Int)", "uninterpreted"),
        ("(declare-const x Int)", "twice"),
        ("(push 1)", "'push'"),
        ("(check-sat)(assert (< x 1))", "second problem"),
        ("(minimize x)(maximize x)", "second objective"),
        ("(assert (< x 1)", "cut off"),
        ("(assert (let ((a 99)) " + "(let ((a (* a a))) " * 30 + "true" + ")" * 32, "digits"),
        ("(define-fun g ((a Int)) Int (g a))(assert (< (g x) 1))", "calls itself"),
    ],
)
def test_anything_else_is_named_with_its_line(parse, body, named):
    with pytest.raises(InputError, match=named) as caught:
        parse(HEAD + body)
    assert caught.value.line == 2


def test_deep_nesting_and_sharing(parse, monkeypatch):
    depth = 5_000
    nested = "(+ 1 (* 1 " * depth + "x" + "))" * depth
    shared = "(let ((x (+ x x)) (p (and p p))) " * 99 + "(and p (= x 0))" + ")" * 99
    problem = parse(f"{HEAD}(assert (= {nested} 0))(assert (let ((p (<= r 1))) {shared}))")
    assert [(row.terms, row.upper) for row in problem.rows] == [
        (((0, 1),), -depth),
        (((2, 1),), 1),
        (((0, 2**99),), 0),
    ]
    monkeypatch.setattr("colred.formats.limits.MAX_EXPANDED_TERMS", 1000)
    calls = "".join(f"(define-fun g{k + 1} ((a Int)) Int (g{k} (g{k} a)))" for k in range(60))
    with pytest.raises(InputError, match="expand past the limit"):
        parse(f"{HEAD}(define-fun g0 ((a Int)) Int a){calls}(assert (= (g60 x) 0))")


def test_the_field_files_are_the_models_of_their_conversions(instances):
    paths = sorted((instances.parent / "field/smt").glob("*.smt2*"))
    assert len(paths) > 10
    for path in paths:
        ours, converted = (
            colred.read(path),
            colred.read(path.with_name(path.name.split(".")[0] + ".lp")),
        )
        assert len(ours.variables) == len(converted.variables)
        if path.name.startswith(("cav", "dillig", "prime", "tight", "unbounded-25")):
            answer = format_answer(ours, colred.solve(ours, threads=1))
            assert f":status {answer.split()[0]})" in path.read_text()
