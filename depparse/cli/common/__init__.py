"""Options and output that several commands share."""

from depparse.cli.common.options import AsJson, Encoding, ModelPath, Output, TableFormat
from depparse.cli.common.printing import print_json, print_table

__all__ = ["AsJson", "Encoding", "ModelPath", "Output", "TableFormat", "print_json", "print_table"]
