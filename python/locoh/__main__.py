"""`python -m locoh`, for an environment whose scripts are not on the PATH."""

import os
import sys

from .local import binary

os.execvp(binary(), ["locoh", *sys.argv[1:]])
