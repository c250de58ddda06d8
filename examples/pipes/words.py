"""Writes the words of Python's own generator, the Mersenne Twister, which fails:

python3 words.py | assay generator - --input u32
"""

import random
import signal
import sys

signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # End quietly once Assay has read enough.
random.seed(1)
while True:
    sys.stdout.buffer.write(random.randbytes(1 << 16))
