"""Parsing corpora of any size: streaming, on several cores or a cluster, and resumable.

Inputs are read as blocks of whole sentences (`blocks`). Each block is analysed and rendered on its
own (`job`), here or elsewhere (`processes`, `cluster`), and results are written in order (`runs`).
So neither memory nor output depends on the size of the corpus or the number of workers.
"""

from typing import TYPE_CHECKING

from depparse.support.lazy import lazy_names

if TYPE_CHECKING:
    from depparse.corpus.parsing import parse_files
    from depparse.corpus.reports import Report

__all__ = ["Report", "parse_files"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_names(
        globals(), {"Report": "corpus.reports", "parse_files": "corpus.parsing"}
    )
