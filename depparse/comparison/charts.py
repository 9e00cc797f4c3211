"""Charts as inline SVG. Colours come from the page's style sheet; shapes repeat what they say."""

import math
from collections.abc import Mapping, Sequence

from depparse.comparison.findings import SIGNIFICANT, Report
from depparse.support.text_metrics import markup, pixels

_PLOT, _ROW, _TOP, _FONT = 270, 26, 24, 13
_COLOURS = 6
_SHAPES = (
    "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
    "m-4-4h8v8h-8z",
    "m0-5.5l5 9.5h-10z",
    "m0-5.5l5.5 5.5l-5.5 5.5l-5.5-5.5z",
    "m0 5.5l5-9.5h-10z",
)


def _legend(names: Sequence[str]) -> str:
    """Name the marker of each contender."""
    items = (
        f'<span><svg width="14" height="14" aria-hidden="true">{_marker(number, 7, 7, name)}</svg> '
        f"<bdi>{markup(name)}</bdi></span>"
        for number, name in enumerate(names)
    )
    return f'<p class="legend">{" ".join(items)}</p>'


def dots(title: str, series: Mapping[str, Mapping[str, float]]) -> str:
    """Plot percentages: a row for each group, and in it a marker for each contender."""
    groups = list(next(iter(series.values())))
    values = [value for each in series.values() for value in each.values()]
    chart = _Rows(groups, max(0, min(values) - 1), min(100, max(values) + 1))
    for number, (name, each) in enumerate(series.items()):
        # Markers are staggered, so that equal scores do not hide each other.
        shift = (number - (len(series) - 1) / 2) * min(5, 14 / len(series))
        for row, group in enumerate(groups):
            tip = f"{name}, {group}: {each[group]:.2f}"
            chart.parts.append(_marker(number, chart.x(each[group]), chart.y(row) + shift, tip))
    return chart.svg(title, _legend(list(series)))


def intervals(title: str, tests: Mapping[str, Report]) -> str:
    """Plot differences with their intervals. A filled dot marks one that excludes zero."""
    low = min(0, *(test["low"] for test in tests.values()))
    high = max(0, *(test["high"] for test in tests.values()))
    chart = _Rows(list(tests), low - 0.05, high + 0.05)
    bottom = chart.y(len(tests) - 0.5)
    chart.parts.append(f'<path class="zero" d="M{chart.x(0)} {_TOP}V{bottom}"/>')
    for row, (name, test) in enumerate(tests.items()):
        kind, y = "sure" if test["p_value"] < SIGNIFICANT else "unsure", chart.y(row)
        chart.parts.append(
            f'<g class="{kind}"><title>{markup(name)}: {test["difference"]:+.2f}</title>'
            f'<path d="M{chart.x(test["low"])} {y}H{chart.x(test["high"])}"/>'
            f'<circle cx="{chart.x(test["difference"])}" cy="{y}" r="4.5"/></g>'
        )
    meanings = {"sure": f"p &lt; {SIGNIFICANT}", "unsure": "may be chance"}
    keys = (
        f'<span><svg width="14" height="14" aria-hidden="true">'
        f'<circle class="{kind}" cx="7" cy="7" r="4.5"/></svg> {meaning}</span>'
        for kind, meaning in meanings.items()
    )
    return chart.svg(title, f'<p class="legend">{" ".join(keys)}</p>')


class _Rows:
    """Labelled rows against one horizontal scale, with round ticks that span `low` to `high`."""

    def __init__(self, labels: Sequence[str], low: float, high: float) -> None:
        power = 10.0 ** math.floor(math.log10((high - low) / 6))
        step = next(power * m for m in (1, 2, 5, 10) if (high - low) / (power * m) <= 6)
        ticks = [step * n for n in range(math.floor(low / step), math.ceil(high / step) + 1)]
        labels = [label if len(label) <= 36 else f"{label[:17]}…{label[-18:]}" for label in labels]
        self._low, self._high = ticks[0], ticks[-1]
        self._left = max(70, *(pixels(label, _FONT) for label in labels)) + 16
        self._height = _TOP + _ROW * len(labels)
        self.parts = [
            f'<path class="grid" d="M{self.x(tick)} {_TOP}V{self._height}"/>'
            f'<text class="tick" x="{self.x(tick)}" y="{_TOP - 8}">{tick:g}</text>'
            for tick in ticks
        ]
        self.parts += [
            f'<path class="grid" d="M{self._left} {self.y(row)}h{_PLOT}"/>'
            f'<text class="row" x="{self._left - 12}" y="{self.y(row) + 4}">{markup(label)}</text>'
            for row, label in enumerate(labels)
        ]

    def x(self, value: float) -> float:
        return round(self._left + _PLOT * (value - self._low) / (self._high - self._low), 1)

    def y(self, row: float) -> float:
        return _TOP + _ROW * (row + 0.5)

    def svg(self, title: str, legend: str) -> str:
        width, height = self._left + _PLOT + 20, self._height + 4
        return (
            f'<div class="chart"><h3>{markup(title)}</h3>{legend}'
            f'<svg width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" role="img" aria-label="{markup(title)}" '
            f'font-size="{_FONT}">{"".join(self.parts)}</svg></div>'
        )


def _marker(number: int, x: float, y: float, tooltip: str) -> str:
    shape = _SHAPES[number % len(_SHAPES)]
    return (
        f'<path class="series-{number % _COLOURS}" d="M{x} {y:.1f}{shape}">'
        f"<title>{markup(tooltip)}</title></path>"
    )
