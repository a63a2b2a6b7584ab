"""`python -m hra_lab` is `hra-lab`."""

from hra_lab.cli import main

main(prog_name="hra-lab")
