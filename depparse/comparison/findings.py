"""A comparison in words: what projectivity can cost, and which differences are more than chance."""

from typing import Any, TypeAlias

#: What `Comparison.to_dict` gives.
Report: TypeAlias = dict[str, Any]

MEASURES = {
    "UAS": "UAS",
    "LAS": "LAS",
    "exact_match": "exact match",
    "non_projective_recall": "non-projective recall",
}
SIGNIFICANT = 0.05


def findings(report: Report) -> list[str]:
    """Name every significant difference, and the main comparisons of LAS in any case."""
    las = {name: scores["LAS"] for name, scores in report["decoders"].items()}
    best = max(las, key=las.__getitem__)
    said = []
    for pair in report["differences"]:
        names = pair["first"], pair["second"]
        sure = [key for key in MEASURES if pair.get(key) and pair[key]["p_value"] < SIGNIFICANT]
        if "LAS" in sure or best in names or names == ("mst", "eisner"):
            said.append(_verdict(report, pair))
        others = [key for key in sure if key != "LAS"]
        for sign, (better, worse) in ((1, names), (-1, names[::-1])):
            leads = [
                f"{abs(shown_difference(report, pair, key)):.2f} in {MEASURES[key]} "
                f"({_p(pair[key])})"
                for key in others
                if sign * pair[key]["difference"] > 0
            ]
            if leads:
                said.append(f"{better} leads {worse} beyond chance by {', and '.join(leads)}.")
    return [*said, _ceiling(report["treebank"])]


def shown_difference(report: Report, pair: Report, measure: str) -> float:
    """The difference of two scores as they are printed, so that a reader's subtraction agrees."""

    def shown(name: str) -> float:
        scores = report["decoders"][name]
        exact = scores[measure] if measure in scores else scores["non_projective"]["recall"]
        return round(float(exact), 2)

    return shown(pair["first"]) - shown(pair["second"])


def p_value(test: Report) -> str:
    """Three places, or more where those would seem to reach the threshold."""
    p = test["p_value"]
    if p < 0.001:
        return "< 0.001"
    return f"{p:.5f}" if p < SIGNIFICANT <= round(p, 3) else f"{p:.3f}"


def _p(test: Report) -> str:
    shown = p_value(test)
    return f"p {shown}" if shown.startswith("<") else f"p = {shown}"


def _verdict(report: Report, pair: Report) -> str:
    first, second, test = pair["first"], pair["second"], pair["LAS"]
    gap, sure = shown_difference(report, pair, "LAS"), test["p_value"] < SIGNIFICANT
    if not gap and not sure:
        return f"{first} and {second} have the same LAS."
    better, worse = (first, second) if test["difference"] > 0 else (second, first)
    verdict = "is unlikely to be" if sure else "may be"
    return f"{better} is {abs(gap):.2f} LAS above {worse}, which {verdict} chance ({_p(test)})."


def _ceiling(treebank: Report) -> str:
    if not treebank["non_projective_sentences"]["count"]:
        return "The gold trees are all projective, so projectivity need cost nothing."
    return (
        f"{treebank['non_projective_arcs']['percent']:.2f}% of the gold arcs are non-projective, "
        f"so no projective parser can pass {treebank['best_projective_UAS']:.2f} UAS."
    )
