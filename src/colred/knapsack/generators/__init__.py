"""Instances with known answers, from recipes and from seeds."""
