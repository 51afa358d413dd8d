"""The report's sentences, for a reader who has seen no notebook. Every face uses the same ones."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

import pandas as pd

from bplp.io.writing import printable
from bplp.methods import MEANINGS
from bplp.report.tables import aligned
from bplp.summaries import differences
from bplp.twins import LEVEL, Trial

if TYPE_CHECKING:
    from bplp.report import Report

BLIND = "blind guess"
USABLE, TIED, NOT_USABLE = "worth checking", "ties with unlisted pairs", "not usable"
MOST_PRINTED = 20  # links
WIDTH = 79


def verdict(report: Report) -> str:
    """Is the list worth checking?"""
    if report.links.empty:
        return "Every pair is a link already, so there is nothing to list."
    if report.usable and (report.links["evidence"] == TIED).all():
        return "The method finds hidden links, but no pair stands out from the unlisted ones."
    if report.usable:
        return "The list is worth checking."
    if report.methods.empty:
        return "The list is not usable: the network is too small to test."
    return "The list is not usable: it is not shown to beat a blind guess."


def answers(report: Report) -> dict[str, str]:
    """The reasons for the verdict, by the question that each answers."""
    found = {
        "Is the network more than chance?": _chance(report),
        "Is there a pattern beyond the degrees?": _degrees(report),
        "How good are the top guesses?": _quality(report),
        "Does it foresee new links?": _forecast(report),
        "Which method made the list?": _method(report),
        "What can the list not show?": _limits(report),
    }
    return {question: answer for question, answer in found.items() if answer}


def _chance(report: Report) -> str:
    random = f"{len(report.degrees.random)} networks with the links placed at random"
    degrees = "degrees (the nodes' numbers of links)"
    if report.degrees.passed:
        return f"Yes. The {degrees} are more uneven than in {random} ({_p(report.degrees)})."
    start = "Yes, by the next test." if report.pattern.passed else "Not shown."
    finding = f"The {degrees} are not clearly more uneven than in {random}"
    return f"{start} {finding} ({_p(report.degrees)})."


def _degrees(report: Report) -> str:
    twins = f"{len(report.pattern.random)} random networks with the same degrees"
    if report.pattern.passed:
        finding = f"The network has a stronger pattern, such as groups, than {twins}"
        return f"Yes. {finding} ({_p(report.pattern)})."
    return (
        f"Not shown. The network does not stand out among {twins} ({_p(report.pattern)}), "
        "though it may be too small to show a pattern that is there."
    )


def _p(trial: Trial) -> str:
    return f"p = {trial.p:.2g}" + ("" if trial.passed else f"; the limit is {LEVEL}")


def _quality(report: Report) -> str:
    if report.methods.empty:
        return (
            "Not tested. The test hides a tenth of the links and looks for them, and this network "
            "has too few links for each node, or too few gaps, for that."
        )
    name, right = report.settings["method"], report.methods["right"]
    own = report.methods.loc[name]
    text = (
        f"We hid a tenth of the links, {report.results['repeat'].nunique()} times, and made one "
        "guess for each hidden link whose two nodes still had other links. "
        f"On average {_count(own['right'])} of "
        f"{_count(own['guesses'])} guesses were right{_beside(right.to_dict(), name)}. "
        f"That is about {own['lift']:,.1f} times as many as by blind guessing "
        "(95% interval over these trials: "
        f"{max(own['lift_low'], 0):,.1f} to {own['lift_high']:,.1f})."
    )
    if not (report.degrees.passed or report.pattern.passed):
        return f"{text} Since neither test above found anything, any lead may be luck."
    if report.pattern.passed and name != "bicm" and "bicm" not in _not_beaten(report, name):
        return f"{text} The lead over the BiCM held across the trials."
    return f"{text} The list is not shown to be better than one made from degrees alone."


def _forecast(report: Report) -> str:
    if (forecast := report.forecast) is None:
        return ""
    if not forecast.steps:
        return "Not tested. There is no step in time with new links to find between known nodes."
    name, steps = report.settings["method"], f"{forecast.steps} step{'s' * (forecast.steps > 1)}"
    luck = "below 0.001" if forecast.p < 0.001 else f"{forecast.p:.2g}"
    return (
        f"{'Yes' if forecast.p <= LEVEL else 'Not shown'}. In {steps} in time, the known nodes "
        f"gained {forecast.new:,} link{'s' * (forecast.new > 1)}. With as many guesses, "
        f"{_count(forecast.right[name])} were right{_beside(forecast.right, name)}. "
        f"The chance that blind guessing does as well is {luck}."
    )


def _beside(right: dict[str, float], name: str) -> str:
    bicm = f"{_count(right['bicm'])} for the BiCM, a model of degrees alone, and "
    return f", against {bicm * (name != 'bicm')}{_count(right[BLIND])} for blind guesses at random"


def _count(mean: float) -> str:
    """A mean number of guesses, with no more digits than it deserves."""
    return f"{mean:,.{0 if mean >= 10 else 1 if mean >= 1 else 2}f}" if mean else "none"


def _method(report: Report) -> str:
    asked, picked = report.settings["method"], report.settings["picked"]
    text = f'The method "{picked}" ({MEANINGS.get(picked, "your own function")}).'
    if report.methods.empty:
        return f"{text} It could not be tested."
    if asked != picked:
        text += " It was chosen by trying the methods on the known links."
    rivals = [name for name in report.methods.index if name not in (asked, picked, BLIND)]
    if close := [name for name in _not_beaten(report, picked) if name in rivals]:
        return (
            f"{text} The choice is a near tie: {len(close)} of the {len(rivals)} other methods "
            f"that we tested did not do clearly worse ({', '.join(close)})."
        )
    return f"{text} It clearly beat the other methods that we tested ({', '.join(rivals)})."


def _not_beaten(report: Report, name: str) -> list[str]:
    """The methods whose paired interval in lift does not lie below that of `name`."""
    gaps = differences(report.results, name, "lift")
    return [other for other in gaps.index[gaps["high"] > -1e-9] if other != name]


def _limits(report: Report) -> str:
    text = (
        "It cannot show that any link is really missing, or that the two nodes could ever meet. "
        "Real gaps are seldom as random as the links that we hid."
    )
    guesses = report.methods["guesses"].max()
    if report.usable and len(report.links) > round(guesses):
        text += f" The trials tested only the top {guesses:,.0f} of a list."
    return text


def about_links(report: Report) -> str:
    """How to read the table of links."""
    text = "The score only puts the pairs in order."
    if "chance" in report.links:
        text += (
            " The chance that a pair is a real link is a rough estimate, in coarse steps. "
            "It rests on the guess that "
            f"{100 * report.settings['missing_fraction']:g}% of the true links are missing."
        )
    if tied := (report.links["evidence"] == TIED).sum():
        text += (
            f" From number {len(report.links) - tied + 1:,} on, the pairs tie with unlisted ones, "
            "so their place in the list is an accident."
        )
    return text


def links_heading(report: Report) -> str:
    """The title of the table of links, which no one can read without the verdict."""
    return "The likeliest missing links" + ("" if report.usable else f" ({NOT_USABLE.upper()})")


def shown_links(report: Report) -> tuple[pd.DataFrame, list[str]]:
    """The links to show, and their headings, which are the layers' own names if they have any."""
    table = report.links.filter(["row", "column", "score", "chance"])
    table[["row", "column"]] = table[["row", "column"]].map(str)
    table.insert(0, "rank", table.index + 1)
    names = {"row": report.network.rows.name, "column": report.network.columns.name}
    return table, [str(names.get(name) or name) for name in table]


def network(report: Report) -> str:
    """The network's size, and how it was read."""
    period = report.settings["period"]
    lines = [f"Period: {period}"] * (period is not None) + str(report.network).split("\n")
    return "\n".join(map(printable, lines))


def for_a_paper(report: Report) -> str:
    """A paragraph for a paper's methods."""
    (n, m), settings = report.network.shape, report.settings
    validated = settings["method"] != settings["picked"] and not report.methods.empty
    chosen = ", chosen by validation on the known links" if validated else ""
    text = (
        f"We analysed a bipartite network of {n:,} by {m:,} nodes and {report.network.n_links:,} "
        f"links with bplp {settings['version']} (seed {settings['seed']}). Monte Carlo tests "
        f"compared the variance of its degrees with that of {len(report.degrees.random)} networks "
        f"with as many links placed at random (p = {report.p_degrees:.2g}), and the spectral "
        "concentration of its residual from the Bipartite Configuration Model (Saracco et al. "
        f"2015) with that of {len(report.pattern.random)} networks with the same degrees "
        f"(p = {report.p_pattern:.2g}), drawn by curveball trades (Strona et al. 2014) in the "
        "parallel scheme of Besag and Clifford (1989). Unobserved pairs were ranked by the method "
        f"{settings['picked']}{chosen}."
    )
    if report.methods.empty:
        return f"{text} The network was too small to test the ranking."
    own = report.methods.loc[settings["method"]]
    return (
        f"{text} Following Baltakiene et al. (2018), we hid 10% of the links at random, "
        f"{report.results['repeat'].nunique()} times, left out the nodes that then had no link, "
        "and repeated the whole procedure of ranking on the rest. Among as many top pairs as "
        f"there were hidden links, the mean precision was {own['precision']:.2g}, a lift of "
        f"{own['lift']:,.1f} over random guessing (95% interval over the splits "
        f"{max(own['lift_low'], 0):,.1f} to {own['lift_high']:,.1f}), and the mean AUC was "
        f"{own['auc']:.2f}. The ranking {'met' if report.usable else 'did not meet'} the criterion "
        f"of a p-value of at most {LEVEL} in either test, and an interval above 1."
    )


def as_text(report: Report) -> str:
    """The whole report, for a terminal."""

    def paragraph(text: str, indent: str = "  ") -> str:
        if text.startswith("bplp.read_"):  # a call to paste
            return text
        lines = textwrap.fill(text, WIDTH - len(indent), break_on_hyphens=False)
        return textwrap.indent(lines, indent)

    reading = "\n".join(paragraph(line, "") for line in network(report).split("\n"))
    parts = [reading, paragraph(verdict(report), "")]
    parts += [f"{question}\n{paragraph(answer)}" for question, answer in answers(report).items()]
    table, headings = shown_links(report)
    if len(table):
        parts.append(f"{links_heading(report)}\n{paragraph(about_links(report))}")
        parts.append(aligned(table.head(MOST_PRINTED), headings))
    if len(table) > MOST_PRINTED:
        parts.append(f"Save the report to see all {len(table):,}.")
    return "\n\n".join(parts)
