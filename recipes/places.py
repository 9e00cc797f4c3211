"""Where the recipes find their data, and where they leave their work."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("DEPPARSE_SHARED", ROOT.parent / "shared")) / "data"
