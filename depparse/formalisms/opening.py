"""Which formalism a file holds, as its name tells."""

import os

from depparse.formalisms.ccg.grammar import CategorialGrammar
from depparse.formalisms.features.grammar import FeatureGrammar
from depparse.formalisms.formalism import Formalism
from depparse.formalisms.trees.adjoining import TreeAdjoiningGrammar
from depparse.formalisms.trees.substitution import TreeSubstitutionGrammar
from depparse.support.types import PathLike

_EXTENSIONS: dict[str, type[Formalism]] = {
    ".fcfg": FeatureGrammar,
    ".tsg": TreeSubstitutionGrammar,
    ".tag": TreeAdjoiningGrammar,
    ".lex": CategorialGrammar,
}
_WRAPPERS = (".gz", ".bz2", ".xz", ".txt")  # some editors add .txt to any name


def formalism_of(path: PathLike) -> type[Formalism] | None:
    """Return the class that reads a file, or None for a context-free grammar."""
    if not isinstance(path, str | os.PathLike):  # an open file
        path = str(getattr(path, "name", ""))
    name = os.fspath(path).lower()
    for wrapper in _WRAPPERS:
        name = name.removesuffix(wrapper)
    return _EXTENSIONS.get(os.path.splitext(name)[1])
