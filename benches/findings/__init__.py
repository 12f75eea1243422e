"""The published findings that experiments.py repeats, one module for each paper."""
