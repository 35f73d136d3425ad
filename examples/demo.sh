#!/usr/bin/env bash
# A short tour of colred. `make demo` installs colred and runs this.
set -euo pipefail
examples=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$examples" "$scratch/examples"
cd "$scratch"

tell() { printf '\n'; printf '# %s\n' "$@"; }
show() { printf '\n$ %s\n' "$*"; "$@"; }

tell "1. A knapsack. Can crates of eight given weights make up exactly 45,874,514 g?" \
  "   Ordinary branch and bound stalls on this. colred changes the variables first."
show colred solve examples/knapsack.lp --certificate knapsack.vipr

tell "They cannot. A separate checker confirms the proof in exact arithmetic."
show colred verify examples/knapsack.lp knapsack.vipr

tell "2. A floating-point MIP solver did return a point for that model. Is it a solution?"
show colred verify examples/knapsack.lp examples/knapsack-wrong.sol || [[ $? == 1 ]]

tell "3. One gram more can be made. What is the least number of crates?"
show colred solve examples/cargo.lp

tell "4. Market split: 6 equations in 50 binary variables, so 10^15 choices."
show colred solve examples/market-split.dat -o split.sol
show colred verify examples/market-split.dat split.sol

tell "Now try your own LP, MPS or matrix file:  .venv/bin/colred solve MODEL" \
  "docs/tutorial.md goes through it step by step."
