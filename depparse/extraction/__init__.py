"""Dependency paths, relation features and kernels for scikit-learn, and PP attachment."""

from typing import TYPE_CHECKING

from depparse._lazy import lazy_names

if TYPE_CHECKING:
    from depparse.extraction._collapse import collapsed_graph
    from depparse.extraction._features import PathFeatures
    from depparse.extraction._kernels import CosinePathKernel, EditPathKernel, ShortestPathKernel
    from depparse.extraction._parsing import parse_pairs
    from depparse.extraction._paths import PathFinder, shortest_path
    from depparse.extraction._text import DependencyPath
    from depparse.extraction.attachment._backoff import BackoffAttacher
    from depparse.extraction.attachment._baselines import DecisionListAttacher, LookupAttacher
    from depparse.extraction.attachment._files import read_attachments
    from depparse.extraction.attachment._neighbors import NeighborAttacher
    from depparse.extraction.attachment._stacked import StackedAttacher
    from depparse.extraction.attachment._treebank import (
        AttachmentScore,
        find_attachments,
        score_attachments,
    )
    from depparse.formats.attachments import read_word_classes
    from depparse.formats.entities import Entity, EntityPair, read_pairs

__all__ = [
    "AttachmentScore",
    "BackoffAttacher",
    "CosinePathKernel",
    "DecisionListAttacher",
    "DependencyPath",
    "EditPathKernel",
    "Entity",
    "EntityPair",
    "LookupAttacher",
    "NeighborAttacher",
    "PathFeatures",
    "PathFinder",
    "ShortestPathKernel",
    "StackedAttacher",
    "collapsed_graph",
    "find_attachments",
    "parse_pairs",
    "read_attachments",
    "read_pairs",
    "read_word_classes",
    "score_attachments",
    "shortest_path",
]

# Each name is imported on first use, so that paths alone need neither scikit-learn nor numba.
_HOMES = {
    "AttachmentScore": "extraction.attachment._treebank",
    "BackoffAttacher": "extraction.attachment._backoff",
    "CosinePathKernel": "extraction._kernels",
    "DecisionListAttacher": "extraction.attachment._baselines",
    "DependencyPath": "extraction._text",
    "EditPathKernel": "extraction._kernels",
    "Entity": "formats.entities",
    "EntityPair": "formats.entities",
    "LookupAttacher": "extraction.attachment._baselines",
    "NeighborAttacher": "extraction.attachment._neighbors",
    "PathFeatures": "extraction._features",
    "PathFinder": "extraction._paths",
    "ShortestPathKernel": "extraction._kernels",
    "StackedAttacher": "extraction.attachment._stacked",
    "collapsed_graph": "extraction._collapse",
    "find_attachments": "extraction.attachment._treebank",
    "parse_pairs": "extraction._parsing",
    "read_attachments": "extraction.attachment._files",
    "read_pairs": "formats.entities",
    "read_word_classes": "formats.attachments",
    "score_attachments": "extraction.attachment._treebank",
    "shortest_path": "extraction._paths",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_names(globals(), _HOMES)
