"""The matrix files of QOBLIB and solvediophant."""
