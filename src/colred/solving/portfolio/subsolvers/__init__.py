"""The workers of the portfolio. Each implements `Subsolver`."""
