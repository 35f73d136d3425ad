"""Small files that use most of each format."""

LP = b"""\\Problem name: seed
Maximize
 obj: 2 x + 3y - z[1] + 1/2 w + 7 Constant
Subject To
 cap: x + 2 y + 0.1 w <= 9.5
 gap: -3 <= x - y <= 1e1
 1000 x - 7 z[1] + 1 = 2994
Bounds
 -2 <= x <= 4
 y free
 -inf <= w <= 1.5
 Constant = 1
Generals
 x y
Binaries
 z[1]
End
"""

MPS = b"""*SENSE:Maximize
NAME          seed
OBJSENSE
    MAX
ROWS
 N  obj
 L  cap
 E  gap
COLUMNS
    M         'MARKER'                 'INTORG'
    x         obj                  2   cap                  1
    y         gap                 -1
    M         'MARKER'                 'INTEND'
    w         obj                0.5   gap                1D1
RHS
    RHS       obj                 -7   cap                9.5
RANGES
    RNG       gap                 -3
BOUNDS
 UP BND       x                   -2
 BV BND       y
 MI BND       w
ENDATA
"""

LP_FILES = (
    LP,
    b"Minimize\n x + y\nSubject To\n r: b = 1 -> 2 <= x + z <= 5\nBounds\n 2 <= y <= 9\n"
    b"Binaries\n b\nSemi-Continuous\n y\nSOS\n s: S2 :: x : 1 y : 2 z : 3\nEnd\n",
    b"max x/2 + chairs + xy\nst\n chiars + y <= 1.23456789012e+13\n"
    b"bounds\n x, y <= 3\ngen\n x y chairs",
    b"\\* Problem: g *\\\nMaximize\n o: + 3 x\n\\* constant term = 7 *\\\nst\n x - ~r_1 = 1\nEnd\n",
    b"\\ENCODING=ISO-8859-1\nMinimize\n x\nSubject To\n c: x - Rgc = 1\nBounds\n Rgc <= 2\nEnd\n",
)

MPS_FILES = (
    MPS,
    MPS.replace(b"cap", b"c p"),
    MPS.replace(b"ENDATA", b" SC BND w 4\nSOS\n S1 s\n x 1\n w 2\nINDICATORS\n IF cap y 0\nENDATA"),
    MPS.replace(b"INTORG", b"SOSORG").replace(b"INTEND", b"SOSEND"),
    MPS.replace(b"RHS\n", b"SETS\n S2 s\n s x 1 w 2\nRHS\n"),
)

MATRIX_FILES = (
    b"A title\n% note\n2 3 1\n3 0 12 15\n-1 4 2 4\nBOUNDS 3\n2 inf 5\nSELECTEDCOLUMNS\n1\n",
    b"1,2\nA,B,target\n1.23457E+11,0.30000000000000004,4\n% FREERHS\n",
    b'1;2;\n"3";0.5;4\n',
)

SOLUTIONS = (
    b"# Objective value = 3\nx 3\ny 1/2\nz[1] 1e0\n",
    b"solution status: optimal\nobjective value: 3\nx 3 (obj:2)\n",
    b"status: optimal (no solution is better)\nsolution:\n  x = 3\n  w = 1/2 (0.5)\n",
    b"3, 3, 1, 1.5\n",
    b"Model status\nOptimal\n# Primal solution values\nFeasible\n# Columns -1 sparse\nx 3 0\n",
    b"Columns\nIndex Status\n0 BS -2 4 3 0 x\nRows\nModel status: Optimal\n",
    b"Optimal - objective value 3.0\n0 cap 1 0\n0 x 3 1.5\n** 1 y 3 2\n",
    b'<?xml version="1.0"?><CPLEXSolution><header solutionStatusString="optimal"/>'
    b'<variable name="x" value="3"/></CPLEXSolution>',
    b"value,name,note\n3,x,checked\n",
    b"c Problem:\ns mip 3 4 o 3\ni 1 2\nj 1 3\nj 2 0\nj 3 1\nj 4 1.5\ne o f\n",
    b"Problem:\nRows: 3\nStatus: INTEGER OPTIMAL\nNo. Column name\n-\n1 x * 3 0\nEnd of output\n",
    b"Value of objective function: 3\n\nActual values of the variables:\nx 3\n",
    b'{"status": "optimal", "solution": {"x": 3, "w": "3/2"}}',
    b'{"SolutionInfo": {"Status": 2, "ObjVal": 3}, "Vars": [{"VarName": "x", "X": 3}]}',
)

SMT = (
    b"""; seed
(set-logic QF_LIRA)(set-info :source |a
b|)(declare-fun x () Int)(declare-const |r 1| Real)(define-const k Int (- 7))
(define-fun f ((a Int) (b Real)) Bool (not (<= (to_real a) (/ b 2.5))))
(assert (let ((t (mod (* 3 x) k))) (and (f t |r 1|) (= (div x 4) (to_int 1.5)) true)))
(assert (! (> 9 (+ x (- x 1)) 0) :named n))(maximize x :id o)(check-sat)(echo "a""b")(exit)
""",
)

OPB = (b"* #variable= 3 #constraint= 2\nmin: +2 x1 -1 ~x3;\n+1 x1 +3 ~x2 >= 1 ;\n@r 2*x3 = 0;\n",)

TABLES = (
    b'Title\n\nId,Text,Amount\n1,"a, b","$1,120.50"\n2,=c,(75.25)\n,Total,1045.25\n,Target,3\n',
    "sep=;\nDatum;Betrag\n1.2.2024;1.120,50 €\n2.2.2024;75,25-\n3.2.2024;-\n".encode(),
    b"a\t1 120,5\nb\t1e3\n",
    b"1,120.50\n3\n",
    b"Rent   12.50\nPower   3\n",
    b"1,2,3\n",
)
