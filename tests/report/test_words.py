from dataclasses import replace

import numpy as np
import pytest

import bplp
from bplp.report import words


def said(report):
    return " ".join(str(report).split())


def test_the_text_fits_a_terminal_and_cannot_drive_it(awkward):
    prose = str(awkward).split("The likeliest")[0]
    assert max(map(len, prose.splitlines())) < 80 and "\x1b" not in str(awkward)
    assert "Save the report to see all 163" in said(awkward)


def test_the_figures_in_the_text_are_the_reports(awkward):
    right = awkward.methods["right"]
    assert f"{right['cra']:.1f} of {awkward.methods['guesses'].iloc[0]:.1f} guesses" in said(
        awkward
    )
    assert f"{right['bicm']:.1f} for the BiCM" in said(awkward)
    assert f"{right['blind guess']:.2f} for blind guesses" in said(awkward)
    assert "tested only the top 9" in said(awkward)


def test_a_test_that_finds_nothing_never_says_no(on_noise):
    answers = words.answers(on_noise)
    assert answers["Is the network more than chance?"].startswith("Not shown.")
    assert answers["Is there a pattern beyond the degrees?"].startswith("Not shown.")
    assert "missing links (NOT USABLE)" in said(on_noise)
    assert "did not meet" in words.for_a_paper(on_noise)


@pytest.mark.parametrize(
    ("ahead_of", "expected", "over_degrees"),
    [
        (
            ["bicm", "probs", "bicm_ease", "bicm_spectral"],
            "clearly beat",
            "lead over the BiCM held",
        ),
        (
            ["bicm", "bicm_ease", "bicm_spectral"],
            "clearly worse (probs).",
            "lead over the BiCM held",
        ),
        ([], "near tie: 4 of the 4", "not shown to be better"),
    ],
)
def test_a_near_tie_follows_the_paired_intervals(ahead_of, expected, over_degrees, awkward):
    results = awkward.results.copy()
    results["lift"] = np.where(results["method"].isin(ahead_of), 2, 5) + results["repeat"]
    text = said(replace(awkward, results=results))
    assert expected in text and over_degrees in text


def test_a_lead_with_no_pattern_is_not_called_more_than_degrees():
    four_each = np.random.default_rng(0).random((40, 20)) * np.geomspace(1, 30, 20)
    report = bplp.assess(
        four_each.argsort().argsort() < 4, method=lambda m: m.sum(0) - 99 * m.sum(1)[:, None]
    )
    assert report.methods["lift_low"].iloc[0] > report.methods.loc["bicm", "lift_high"]
    assert "not shown to be better than one made from degrees" in said(report)


@pytest.mark.filterwarnings("ignore:.* the same score")
def test_a_list_of_nothing_but_ties_is_not_called_worth_checking():
    report = bplp.assess(np.kron(np.eye(4), np.ones((5, 5))), method="cra")
    assert report.usable and "no pair stands out" in said(report)
    assert "worth checking" not in said(report)
