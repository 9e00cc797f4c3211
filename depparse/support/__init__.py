"""What knows nothing of parsing: limits, lazy imports, compiling kernels, types, text metrics.

Nothing here is public.
"""

# Any import of depparse comes through here, and so lets pickles name modules that have moved.
from depparse.support import moved  # noqa: F401
