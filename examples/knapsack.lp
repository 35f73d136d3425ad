\ Can crates of these eight weights, in grams, make up exactly 45,874,514 g?
\ Each weight is close to a multiple of 10,000: a decomposable knapsack. There is no solution.
Minimize
 nothing: 0 a
Subject To
 weight: 30003 a + 39997 b + 49994 c + 60006 d + 89991 e + 100003 f + 110004 g + 129991 h
   = 45874514
General
 a b c d e f g h
End
