import csv
import itertools
import json
import os
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from colred import ColredWarning, InputError, subset_sum
from colred.cli.app import run
from colred.formats.amounts.table import read_table

AMOUNTS = [Fraction("1120.5"), Fraction("-75.25"), 310]


def positions(match):
    return tuple(row.position for row in match)


@pytest.mark.parametrize("method", ["size", "table", "solve"])
@pytest.mark.parametrize("seed", range(int(os.environ.get("COLRED_SEEDS", 10))))
def test_every_question_agrees_with_brute_force(seed, method, monkeypatch):
    if method != "size":
        monkeypatch.setattr("colred.modeling.subsets.search._WORK_PER_SIZE", 0)
    if method == "solve":
        monkeypatch.setattr("colred.engines.subsets.reachable._MOST_BITS", -1)
        monkeypatch.setattr("colred.modeling.subsets.search._FIRST_TURN", 0.01)
    rng = random.Random(seed)
    top = rng.choice([4, 30, 3000])
    values = [
        rng.choice([1, 1, 1, (-1) ** seed]) * rng.randint(1, top) for _ in range(rng.randint(1, 9))
    ]
    subsets = [c for k in range(1, 10) for c in itertools.combinations(range(len(values)), k)]
    totals = {c: sum(values[j] for j in c) for c in subsets}
    for target in (0, totals[rng.choice(subsets)], Fraction(rng.randint(-top, 8 * top), 2)):
        for closest, fewest in itertools.product((False, True), repeat=2):
            gap = min(abs(t - target) for t in totals.values()) * closest
            near = [c for c in subsets if abs(totals[c] - target) == gap]
            wanted = [c for c in near if not fewest or len(c) == len(near[0])]
            found = subset_sum(values, target, closest=closest, fewest=fewest)
            assert positions(found.rows) in (wanted or [()])
            assert found.unique == (len(near) == 1 if near else None)
            assert len(near) < 2 or positions(found.other) in set(near) - {positions(found.rows)}
            listed = subset_sum(values, target, closest=closest, fewest=fewest, all=True)
            assert sorted(map(positions, listed.matches)) == sorted(wanted)
            assert (listed.count, listed.unique) == (len(wanted), found.unique)


def test_a_thousand_amounts():
    rng = random.Random(0)
    amounts = [Decimal(rng.randint(100, 10**7)) / 100 for _ in range(1000)]
    for size in (2, 7, 400):
        target = sum(rng.sample(amounts, size))
        found = subset_sum(amounts, target, fewest=True)
        assert sum(amounts[k] for k in positions(found.rows)) == target
        assert (found.status, found.unique) == ("optimal", False)
        assert len(found.rows) <= size


def test_labels_text_and_floats():
    found = subset_sum({"a": "1.234,50 €", "b": 0.1, "c": 0, "d": 0.2}, "1.234,8")
    assert ([row.label for row in found.rows], found.unique) == (["a", "b", "d"], True)
    assert subset_sum([], 1, closest=True).status == "infeasible"
    assert subset_sum(range(1, 99), 999, all=True, time_limit=0.01).status == "limit"


@pytest.mark.parametrize(
    "text",
    [
        "1120.50\n-75.25\n\n310\n",
        "Amount\n1,120.50\n(75.25)\n310.00\n",
        "Open items, March\n\n1120,50\n75,25-\n310,-\n",
        'Report 2024,,\n,,\nId,Amount,Balance\n1,"$1,120.50",9\n,,\n2,($75.25),8\n3,$310,7\n',
        "sep=;\nDatum;Text;Betrag\n1.2.24;a, b;1.120,50 €\n2.2.24;c;−75,25 €\n3.2.24;d;310 €\n",
        "17\t1 120,50\n18\t-75,25\n19\t310,00\n",
        "Invoice,Net\n202401,1120.5\n202402,-75.25\n202403,3.1E+2\n",
        "| item | cost |\n|---|---|\n| a | CHF 1'120.50 |\n| b | CHF -75.25 |\n| c | 310 |\n",
        "Rent for May   1,120.50\nRefund          -75.25\nPower              310\n",
        "1120.5,-75.25,310\n",
        "Rent for May 1,120.50\nRefund -75.25\nPower $310\n",
        "１１２０．５０\n-75.25\n310\n",
    ],
)
def test_tables_as_people_save_them(tmp_path, text, recwarn):
    (tmp_path / "t").write_text(text, encoding="utf-8")
    assert [item.amount for item in read_table(tmp_path / "t", None, None).items] == AMOUNTS
    assert not recwarn


def test_facts_above_the_header_are_left_out_with_a_warning(tmp_path):
    (tmp_path / "t").write_text(
        "Konto;;12345\n\nTag;Text;Wert\n1.2.;a;1,50\n2.2.;b;2\n3.2.;Summe;3,5\n"
    )
    with pytest.warns(ColredWarning) as notes:
        assert [item.position for item in read_table(tmp_path / "t", None, None).items] == [4, 5]
    assert len(notes) == 2


def test_totals_and_targets_are_no_items(tmp_path):
    rows = "Firm,Amount\nTotal SA,5\nTarget,6\nSubtotal,11\nc,1\nd,\nTotal,12\nTarget,12\n"
    (tmp_path / "t").write_text(rows)
    with pytest.warns(ColredWarning) as notes:
        found = subset_sum(tmp_path / "t")
    assert (positions(found.rows), found.unique, len(notes)) == ((2, 3, 5), True, 3)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1,234\n5,678\n", 1, "ambiguous.*--decimal"),
        ("a;1.50\nb;2,50\n", 2, "decimal point"),
        ("a,$1\nb,€2\n", 2, r"mix \$ and €"),
        ("Item,Debit,Credit\na,1,\nb,,2\n", 1, "'Debit', 'Credit'; choose one with --column"),
        ("Item,Amount\na,1,234.50\nb,3.00\n", 2, "quotation marks"),
        ("a,5.00\nb,1,234.50\nc,3.00\n", 2, "quotation marks"),
        ("a,12O.50\nb,3\nc,4\n", 1, "'12O.50' is not an amount"),
        ("Item,Amount\na,1\nb,#REF!\nc,2\n", 3, "not an amount"),
        ("#DIV/0!\n1\n2\n", 1, "not an amount"),
        ("202401,12050\n202402,75\n", 1, "two columns or mark decimals"),
        ("10%\n20%\n", 2, "% sign"),
        ('a,1\n"b,2\nc,3\n', 2, "wrongly quoted"),
    ],
)
def test_a_doubtful_table_gets_the_cause(tmp_path, text, line, cause):
    (tmp_path / "t").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=cause) as caught:
        subset_sum(tmp_path / "t", 1)
    assert caught.value.line == line


def test_the_command(tmp_path, capsys):
    table, out = tmp_path / "t.csv", tmp_path / "out.csv"
    table.write_text("Item;Net;Gross\n=1+1;1,000;9\n@b;2,000;9\nc;3,000;9\n")
    command = ["subset-sum", str(table), "--column", "net", "--decimal", ",", "--target", "3"]
    assert run([*command, "--fewest"]) == 0
    assert "Another subset matches too (lines 2, 3)" in capsys.readouterr().out
    assert run([*command, "--all", "--json", "-o", str(out)]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (len(answer["matches"]), answer["count"], answer["unique"]) == (2, 2, False)
    with out.open(encoding="utf-8-sig") as stream:
        assert [row["label"] for row in csv.DictReader(stream)] == ["c, 9", "'=1+1, 9", "'@b, 9"]
    assert run([*command[:-1], "6.4", "--closest"]) == 0
    assert "0.40 under" in capsys.readouterr().out
    assert run([*command[:-1], "-3"]) == 0
    assert "No subset" in capsys.readouterr().out
    assert run([*command, "-o", str(table)]) == 2


def test_a_target_that_was_summed_in_floats():
    assert len(subset_sum([1000000.1, -1000000.0, 7.1], 1000000.1 - 1000000.0).rows) == 2
    assert len(subset_sum([0.1] * 300 + [77.7], sum([0.1] * 300)).rows) == 300
    with pytest.warns(ColredWarning, match="0.10000000149011612 is taken exactly"):
        subset_sum([0.10000000149011612, 0.2], 0.3)


def test_a_first_amount_with_a_word_is_not_lost_silently(tmp_path):
    (path := tmp_path / "t.tsv").write_text("Item\tCost\nrent\tabout 1200\npower\t75\ngas\t3\n")
    with pytest.warns(ColredWarning, match="line 2: 'about 1200' is taken as a heading"):
        subset_sum(path, 78)


@pytest.mark.parametrize("text", ["12.50 3.10 -4\n", "12.50 + 3.10 + -4", "[12.50,3.10, -4]\n"])
def test_a_typed_list(tmp_path, text):
    (path := tmp_path / "list").write_text(text)
    amounts = [item.amount for item in read_table(path, None, None).items]
    assert amounts == [Fraction("12.5"), Fraction("3.1"), -4]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Id,Amount,Currency\na,1.00,USD\nb,2.00,EUR\n", "line 3: amounts in EUR and USD"),
        ("Text;Betrag;S/H\na;1,00;S\nb;2,00;H\n", "line 3: H and S are not read as signs"),
        ("1.5k\n3\n", "line 1: '1.5k' is taken as a heading"),
    ],
)
def test_what_may_change_an_amount_is_named(tmp_path, text, warning):
    (path := tmp_path / "table").write_text(text)
    with pytest.warns(ColredWarning, match=warning):
        read_table(path, None, None)
