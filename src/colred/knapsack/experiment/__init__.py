"""The paper's computational study."""
