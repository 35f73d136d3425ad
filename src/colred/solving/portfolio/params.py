"""Every threshold of the portfolio, with its unit and its reason.

None of them can make an answer wrong, but for those under "What an outside solver can tell apart".
A core-second is one core for one second, or in a repeatable run one unit of counted work.
"""

# Shares. They are relative, and an outside solver has 1.

WEIGHTS = {
    "tree": 1.2,
    "enumeration": 0.6,
    "trials": 0.6,
    "beams": 0.6,
    "backtracking": 1.2,
    "residues": 0.6,
    "subset sums": 1.0,
    "knapsack": 1.0,
    "cores": 1.0,
    "probing": 0.6,
    "big M": 1.0,
    "outside": 1.0,
}
"""With no evidence. On two cores each outside solver then has over a third of one."""
PART_WEIGHT = 0.4
"""The factor for work on a window or on any point, which is one step of several."""
RESERVE_WEIGHT = 0.1
"""The factor for the tree when the user chose the enumeration."""
HEURISTIC_WEIGHT = 0.2
"""The factor for an outside solver that can only supply points."""
KNAPSACK_WEIGHT = 10.0
"""The factor for the enumeration on a system of thin knapsacks, where LP bounds say nothing."""
THIN_WEIGHT = 6.0
"""The same on other systems of equations or congruences, such as designs. The enumeration gives
nothing before its set-up ends, and its rivals seldom give anything."""
WINNER_WEIGHT = 2.0
"""The factor for whoever answered the last window, since the next one is much like it."""
LAG_EXPONENT, LAG_WEIGHT = 3, 0.2
"""A search whose gap is r times the least has r^-3 of its share, and a fifth at least: the work
that closes a gap grows much faster than the gap."""
ROOT_SECONDS = 0.3
"""Core-seconds before a gap counts as evidence, since cuts and planning come before the bound."""
FLOOR = 0.002
"""The least part of the whole that a subsolver has, whatever is guessed about it."""

# Estimates

TRUST = 4.0
"""Before an estimate of E takes over, each rival gets E / TRUST: in all, about E again."""
KNAPSACK_TRUST = 100.0
"""On a system of thin knapsacks the estimates hold, and rivals are seldom lucky."""
HEAD_START = 0.1
"""Core-seconds. An estimate is judged as if the run were this much older."""
MOST_BOOST = 30.0
"""The largest factor that an estimate buys."""
OVERRUN_PENALTY = 3.0
"""The boost is gone once one such part of the run went on estimates that did not end it."""
OUT_OF_REACH = 1000.0
"""An estimate of this many times the run so far, and a second, will not come true in it."""
OUT_OF_REACH_WEIGHT = 0.125
"""The factor for such an estimate. Solutions may abound, so luck keeps a share."""
COMPLETE_SLACK = 2.0
"""A complete search has overrun at this many times its estimate, which is from a sample."""
TREE_FORECAST = 2.0
"""The core-seconds that the tree needs, in times the work that it foresees for its last pass."""
TRIALS_SLACK = 5.0
"""Trials have overrun at this many times their mean: by chance, one run in 150 does."""
MOST_MISSES = 20.0
"""Some solutions are several times harder to hit than predicted. Past this many predicted
successes the share falls as their inverse, as the likely rate of success does."""

# Steps

SHORTEST_STEP = 0.03
"""Seconds. A change of subsolver leaves workers idle for a few milliseconds."""
STEP_GROWTH = 1.15
"""A subsolver may get this far ahead of its share, so steps grow with the run."""
LONGEST_STEP = 2.0
"""In lengths of the run so far, and one second at least: shares change with time alone too."""
STEP_OVERSTAY = 3.0
"""A trial, which cannot be paused, is dropped at this many times its budget; its next is longer."""
KNAPSACK_OVERSTAY = 2.0
"""Seconds. On a system of thin knapsacks no rival gains what a dropped trial loses."""
BACKTRACKING_SLICE = 0.002
"""Core-seconds of backtracking between looks at the clock."""
POLL = 0.01
"""Seconds between looks at the outside solvers."""
SPARE_CORE_AFTER = 0.1
"""Seconds. Most small models are solved by then, and should start no process."""
SPARE_CORE_LEAD = 10.0
"""A subsolver is started on an idle core unless its turn is this many times further off."""

# Set-up, in core-seconds. It is charged in advance, so a small share does not start at once.

PROCESS_SETUP = {"highs": 0.2, "scip": 0.2, "cpsat": 0.25, "gurobi": 0.2, "cplex": 0.2}
"""Starting Python and loading the solver."""
TREE_SETUP = 0.03
"""Loading the tree and the exact LP solver."""
ENUMERATION_SETUP = 0.01
HEURISTIC_DELAY = 0.1
"""For trials and beams, except on a system of equations. They take every core and pause badly, so
the tree first gets the time in which it ends most of its searches."""
BEAMS_SETUP = 0.05
"""The first rounds of a dive. Trials that forecast a quick end are then not interrupted."""
BACKTRACKING_SETUP = 0.01
KNAPSACK_SETUP = 0.02
"""Sorting the items exactly."""
DENSE_SETUP = 2e-9
"""For each n² (n + m): our engines work on dense matrices."""
RELAXATION_SETUP = 0.1
"""The part of that for one linear program."""
COUNTED_SETUP = 2e-6
"""For each n (n + m): what a repeatable run charges for a presolve or a linear program."""

# What an outside solver can tell apart. It accepts errors of about 1e-6 in rows and integers.

BIG_FACTOR = 10**6
"""A coefficient of an integer that turns that error into a whole unit."""
BIG_SIZE = 10**9
"""A side, a ratio or a count of objective steps at which a relative 1e-9 is a whole unit."""
FINEST_COST = 10**7
"""The largest cost, in steps of the objective, at which one step is still far above that."""

EXACT_SIZE = 2**50
"""CP-SAT computes in integers and has no tolerance, but states its optimum as a double."""
WIDEST_EXCLUDED = 10**4
"""The range of an integer up to which a switch can force it off a value, with no big M."""

# Claims

AUTO_SOLVERS = ("highs", "scip", "cpsat")
"""Those that need no licence."""
PROOF_FACTOR, PROOF_OFFSET = 2.2, 0.5
"""A proof of a claim that took t seconds is sought until the run is 2.2 t + 0.5 seconds old."""
LEAST_PROOF, MOST_PROOF, MOST_PROOF_SHARE = 0.4, 1.0, 0.25
"""But for at least 0.4 seconds, and at most 1 + t / 4."""
FEW_NEAR_TIES = 4
"""With more solutions than this next to the best, a solver is unlikely to get to their end."""
CHECK_RATIO = 5.0
"""A solver runs this many times as long as its last point took to check before the next is."""
POINT_DELAY = 1.0
"""Seconds for which a new point waits for a trial to end, and is not yet shown."""
LAST_CHECK = 0.2
"""Seconds past a limit in which a point that is still unchecked may be."""
INSTALL_HINT_AFTER = 3.0
"""Seconds, after which a missing solver is worth a line."""

# Enumeration

EFFORTS = (0.01, 0.08, 0.6, 5.0, 40.0, 300.0)
"""The most core-seconds of reduction on each rung of the ladder. Checkpoints name the rungs."""
REPAYMENT = 50
"""The next rung is taken if the search is estimated at this many times the last one's effort."""
EFFORT_SHARE = 1 / 20
"""A rung takes at most this part of the search that it shortens."""
STALLED = 0.9
"""A rung that leaves this part of the estimate is the last: the solutions are the cost."""
SETTLED_RUNG, EARLY_ERROR = 2, 1e10
"""Below this rung, an estimate can be too high by that factor."""
WORTH_TRIALS = 0.05
"""Core-seconds of complete search below which trials are not worth setting up."""
BEAMS_OPENING, BEAMS_DIMENSION, BEAMS_EXPONENT = 1.5, 120, 8
"""On generated designs, most dives that succeed do so within 1.5 core-seconds, and in dimension d
under 120 within (d / 120)^8 of that. So long, the beams count as having an estimate."""
FIRST_LOOK = 0.004
"""Core-seconds for which a new complete search runs before anyone else does."""
SEARCH_BEFORE_RUNG = 0.05
"""For one solution, a basis is searched for this part of the next rung's effort first."""
FEWEST_ENUMERATED_NODES = 10**6
"""A smaller node limit is meant for LP nodes, and would leave the enumeration milliseconds."""

SECONDS_PER_BIT, SECONDS_PER_LOOKUP = 3e-10, 1e-7
"""Core-seconds in the two searches for a subset sum."""

# Structure

THIN_WEIGHTS = 4
"""A row with fewer different weights is a choice or a link, and not a knapsack."""
SYSTEM_ROWS = 3
"""With fewer thin knapsacks, a split or dynamic programming often does as well."""
TINY_BITS, TINY_ROWS = 10, 20
"""Up to 2^10 points are tried on up to 20 rows sooner than an engine loads."""
CORE_FEWEST_VARIABLES, CORE_FEWEST_BITS = 100, 30
"""With fewer variables, or under 2^30 solutions, trials do as well on the whole system."""
CORE_MOST_ROWS = 100
"""The estimate of a core's solutions solves a system of this order many times."""
CORE_BITS, CORE_MORE_BITS = 10, 3
"""The first core should hold 2^10 solutions, and each after an empty one 2^3 times as many."""
MOST_ROWS_TO_NARROW = 40
"""Each one-sided row of a window costs two exact linear programs."""
