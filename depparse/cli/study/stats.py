"""``depparse stats``: syntactic measures of each document."""

from depparse.cli.common import TableFormat
from depparse.cli.common.shared import corpus_command, flags_without
from depparse.corpus.command import Command
from depparse.corpus.options import RunOptions


@corpus_command(flags_without("entities", "entities_column"))
def command(options: RunOptions, to: TableFormat = None) -> Command:
    """Measure each document: sentence length, dependency distance, depth, clauses and more."""
    from depparse.formats.tables.writing import TABLE_FORMATS
    from depparse.study.commands import stats_command

    return stats_command(options.output_format(to, TABLE_FORMATS))
