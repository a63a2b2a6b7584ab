import os
import platform
import sys

import hra_lab as hl
from benchmarks import commands, peers, scaling
from hra_lab._base.messages import check_choice

PARTS = {"peers": peers.main, "scaling": scaling.main, "commands": commands.main}

print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
for part in sys.argv[1:] or PARTS:
    check_choice("part", part, PARTS)
    print(f"\n{part}")
    with hl.quiet():
        PARTS[part]()
