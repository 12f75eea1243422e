"""Replacements for the calls of other packages: change the import, and nothing else.

Each takes, returns and raises what the original does. Where optima tie, it may return another one.
"""
