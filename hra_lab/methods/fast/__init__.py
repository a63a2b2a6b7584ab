"""Shortcuts for speed. tests/methods/test_fast.py holds each equal to its plain version."""
