"""Options and output that several commands share."""

from depparse.cli.common.options import (
    AsJson,
    Encoding,
    Files,
    IdColumn,
    InlineText,
    InputForm,
    Jobs,
    ModelPath,
    Output,
    OutputOrFolder,
    Resume,
    TextColumn,
)
from depparse.cli.common.printing import print_json, print_table

__all__ = [
    "AsJson",
    "Encoding",
    "Files",
    "IdColumn",
    "InlineText",
    "InputForm",
    "Jobs",
    "ModelPath",
    "Output",
    "OutputOrFolder",
    "Resume",
    "TextColumn",
    "print_json",
    "print_table",
]
