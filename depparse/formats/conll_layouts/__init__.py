"""The columns of a dependency file, and how its lines become sentences.

`reading` holds the reader. `layouts` is the table of the columns that other tools write, `plus` is
for files that name their own, and `sheets` undoes what a spreadsheet does to them.
"""

# Stored pickles name `Columns` and `PlusSentence` here.
from depparse.formats.conll_layouts.plus import COLUMNS as COLUMNS
from depparse.formats.conll_layouts.plus import Columns as Columns
from depparse.formats.conll_layouts.plus import Declarations as Declarations
from depparse.formats.conll_layouts.plus import PlusSentence as PlusSentence
from depparse.formats.conll_layouts.plus import names_columns as names_columns
