"""Modules that are named in the pickles of earlier releases.

`hra_lab.__path__` includes this folder, so `procedures.py` is found as `hra_lab.procedures`.
"""
