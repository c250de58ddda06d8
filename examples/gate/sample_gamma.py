"""Writes gamma draws as text, for the gate: sample_gamma.py SHAPE"""

import os
import random
import sys

shape = float(sys.argv[1])
random.seed(int(os.environ["ASSAY_SEED"]))
count = int(os.environ["ASSAY_COUNT"])
sys.stdout.writelines(f"{random.gammavariate(shape, 1)}\n" for _ in range(count))
