# What SCIP 10 returns for knapsack.lp at its default tolerances. It is not a solution.
a 1513
b 12
