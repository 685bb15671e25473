#!python
"""The wheel's `locoh` command. auditwheel's own misses the binary after `pip install --user`."""

import importlib.util
import os
import sys

# The package is only located, since importing it takes longer than a small job.
package = importlib.util.find_spec("locoh")
if package is None or package.origin is None:
    sys.exit("locoh: its Python package is not on the path")
packages = os.path.dirname(os.path.dirname(package.origin))
os.execv(os.path.join(packages, "locoh.scripts", "locoh"), sys.argv)
