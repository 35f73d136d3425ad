"""The paper's lemmas and theorems, in exact arithmetic."""
