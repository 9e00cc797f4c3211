"""Two classic ambiguities: where a PP attaches, and how a noun compound is bracketed."""

from pathlib import Path

from depparse.constituency import Grammar

GRAMMARS = Path(__file__).resolve().parent.parent / "data" / "grammars"


def attachment() -> None:
    """Is the fork a tool for eating, or part of the cake?"""
    grammar = Grammar.read(GRAMMARS / "cake.pcfg")
    sentence = "the child ate the cake with the fork"
    total = grammar.inside(sentence)
    for parse in grammar.parses(sentence):
        print(f"probability {parse.probability:.4e}, {parse.probability / total:.0%} of the total")
        print(parse.tree.pretty(), end="\n\n")

    # The chart gives the same answer without listing any tree.
    posterior = grammar.chart(sentence).posterior("NP", 3, 8)
    print(f'"the cake with the fork" is a noun phrase with probability {posterior:.2f}\n')

    for phrases in (1, 2, 3, 10, 30):
        longer = "the child ate the cake" + " with the fork" * phrases
        print(f"parses with {phrases:2} PPs: {grammar.count(longer):,}")


def compound() -> None:
    """A compound of n nouns has as many bracketings as the Catalan number C(n - 1)."""
    grammar = Grammar.read(GRAMMARS / "compound.cfg")
    print()
    for tree, _ in grammar.parses("Salt Lake City mayor"):
        print(tree.fold(lambda _, parts: f"[{' '.join(parts)}]" if parts[1:] else parts[0]))
    print("bracketings of 1 to 8 nouns:", *(grammar.count(["City"] * n) for n in range(1, 9)))


if __name__ == "__main__":
    attachment()
    compound()
