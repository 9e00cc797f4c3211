"""``depparse models``: what is bundled, and how far to trust it."""

from depparse.cli.common import AsJson, print_json, print_table


def command(as_json: AsJson = False) -> None:
    """List the bundled languages, with their training words and test scores."""
    from depparse.bundled.models import METRICS, WEAK_LAS, summaries

    rows = summaries()
    if as_json:
        print_json(rows)
        return
    print_table(
        ["code", "language", "training words", "test set", *METRICS, "content lemmas", ""],
        (
            [row["code"], row["language"], f"{row['training_words']:,}", row["test_set"]]
            + [f"{row['scores'][metric]:.1f}" for metric in METRICS]
            + ["-" if row["content_lemmas"] is None else f"{row['content_lemmas']:.1f}"]
            + ["weak" if row["weak"] else ""]
            for row in rows
        ),
    )
    print(f"\nScores are F1 from raw text. A model is weak if its LAS is under {WEAK_LAS}.")
    print("Content lemmas are the percentage of nouns, verbs and adjectives with the right lemma.")
    print('Choose one with -m: depparse parse -m de --text "Der Hund schläft."')
