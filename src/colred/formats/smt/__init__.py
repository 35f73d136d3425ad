"""SMT-LIB 2: conjunctions of linear atoms over integers and reals."""
