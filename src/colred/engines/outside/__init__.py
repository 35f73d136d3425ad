"""HiGHS, SCIP, CP-SAT, Gurobi and CPLEX, each in a child process. An answer is only a claim."""
