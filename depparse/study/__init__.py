"""Study a corpus, and check its trees. Each function gives a list of dicts, which pandas takes."""

from typing import TYPE_CHECKING

from depparse.support.lazy import lazy_names

if TYPE_CHECKING:
    from depparse.study.counts import count_by
    from depparse.study.differences import diff
    from depparse.study.doubts import review
    from depparse.study.measures import stats

__all__ = ["count_by", "diff", "review", "stats"]

# Each name is imported on first use, so that counting loads no model.
_HOMES = {
    "count_by": "study.counts",
    "diff": "study.differences",
    "review": "study.doubts",
    "stats": "study.measures",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_names(globals(), _HOMES)
