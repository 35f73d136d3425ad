\ Meet a demand of 100 from three plants. No big M, and no upper bound on north.
Minimize
 cost: 11 north + 14 south + 19 east + 600 open
Subject To
 demand: north + south + east >= 100
 closed: open = 0 -> north = 0
 line: south <= 90
Bounds
 30 <= east <= 60
Binaries
 open
Semi-Continuous
 east
End
