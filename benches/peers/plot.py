"""Draw the mean gaps as bars, a panel for each set, on a background that keeps them readable on a dark page."""

import math
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from results import Result
from summary import SetSummary, summarise

COLOURS = {"Fieldboard": "#0072b2", "PyVRP": "#009e73", "VROOM": "#d55e00"}


def draw_panel(axes: Axes, summary: SetSummary) -> None:
    standings = summary.standings.values()
    lengths = [max(standing.gap or 0, 0) for standing in standings]
    bars = axes.barh(list(summary.standings), lengths, 0.7, color=[COLOURS[standing.solver] for standing in standings])
    axes.bar_label(bars, [standing.words for standing in standings], padding=4, fontsize=9)
    axes.set_title(f"{summary.family}: {summary.size}\n{summary.measure}", loc="left", fontsize=10)
    axes.set_xlim(0, 1.25 * max(lengths) or 1)
    axes.set_xticks([])
    axes.invert_yaxis()
    axes.tick_params(length=0, labelsize=9)
    axes.spines[["top", "right", "bottom"]].set_visible(False)


def draw(results: list[Result]) -> Figure:
    summaries = summarise(results)
    columns = min(2, len(summaries))
    rows = math.ceil(len(summaries) / columns)
    height = 0.7 + 0.27 * max(len(summary.standings) for summary in summaries)
    figure = Figure(figsize=(4.8 * columns, height * rows + 0.3), facecolor="white", layout="constrained")
    figure.supxlabel("Shorter is better. Each panel has its own scale.", fontsize=9)
    for number, summary in enumerate(summaries, 1):
        draw_panel(figure.add_subplot(rows, columns, number), summary)
    return figure


def write(path: Path, results: list[Result]) -> None:
    # With a fixed salt and no date, the same results give the same file.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "peers"}):
        draw(results).savefig(path, metadata={"Date": None})
