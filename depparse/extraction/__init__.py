"""Dependency paths, relation features and kernels for scikit-learn, and PP attachment."""

from typing import TYPE_CHECKING

from depparse.support.lazy import lazy_names

if TYPE_CHECKING:
    from depparse.extraction.attachment.backoff import BackoffAttacher
    from depparse.extraction.attachment.baselines import DecisionListAttacher, LookupAttacher
    from depparse.extraction.attachment.files import read_attachments
    from depparse.extraction.attachment.neighbors import NeighborAttacher
    from depparse.extraction.attachment.stacked import StackedAttacher
    from depparse.extraction.attachment.treebank import (
        AttachmentScore,
        find_attachments,
        score_attachments,
    )
    from depparse.extraction.paths.collapse import collapsed_graph
    from depparse.extraction.paths.finder import PathFinder, shortest_path
    from depparse.extraction.paths.parsing import parse_pairs
    from depparse.extraction.paths.text import DependencyPath
    from depparse.extraction.relations.features import PathFeatures
    from depparse.extraction.relations.kernels import (
        CosinePathKernel,
        EditPathKernel,
        ShortestPathKernel,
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
    "AttachmentScore": "extraction.attachment.treebank",
    "BackoffAttacher": "extraction.attachment.backoff",
    "CosinePathKernel": "extraction.relations.kernels",
    "DecisionListAttacher": "extraction.attachment.baselines",
    "DependencyPath": "extraction.paths.text",
    "EditPathKernel": "extraction.relations.kernels",
    "Entity": "formats.entities",
    "EntityPair": "formats.entities",
    "LookupAttacher": "extraction.attachment.baselines",
    "NeighborAttacher": "extraction.attachment.neighbors",
    "PathFeatures": "extraction.relations.features",
    "PathFinder": "extraction.paths.finder",
    "ShortestPathKernel": "extraction.relations.kernels",
    "StackedAttacher": "extraction.attachment.stacked",
    "collapsed_graph": "extraction.paths.collapse",
    "find_attachments": "extraction.attachment.treebank",
    "parse_pairs": "extraction.paths.parsing",
    "read_attachments": "extraction.attachment.files",
    "read_pairs": "formats.entities",
    "read_word_classes": "formats.attachments",
    "score_attachments": "extraction.attachment.treebank",
    "shortest_path": "extraction.paths.finder",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_names(globals(), _HOMES)
