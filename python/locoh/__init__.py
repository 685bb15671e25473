"""Exact computation in singularity theory.

>>> import locoh
>>> locoh.invariants("x^3 + y^7 + x*y^5").milnor_number
12

There is a function for each job kind, with the request's fields as keywords. `Client` has the same
functions, on a server.
"""

from .client import Client as Client
from .errors import Error as Error
from .functions import *
from .local import Local as Local
from .polynomial import Operator as Operator
from .polynomial import Polynomial as Polynomial
from .progress import Progress as Progress
from .results import Result as Result
from .results import Rows as Rows
