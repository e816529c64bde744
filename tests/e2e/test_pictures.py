"""SVG and dot: well-formed, within their frames, and true to the result."""

import re
import subprocess
from xml.etree import ElementTree

import pytest

SVG = "{http://www.w3.org/2000/svg}"
CELL = 7.83  # The advance of DejaVu Sans Mono, the widest of the fonts named, at 13 pixels.
LONG = "a_relation_with_a_long_name" * 4


def labels(svg):
    """Checks that each level label lies inside the picture, and gives every label's text."""
    picture = ElementTree.fromstring(svg)
    for label in picture.iter(f"{SVG}text"):
        x, y = map(float, re.match(r"translate\((\S+) (\S+)\)", label.get("transform")).groups())
        width = 0 if "rotate" in label.get("transform") else len(label.text) * CELL
        left = x - width * {"start": 0, "middle": 0.5, "end": 1}[label.get("text-anchor")]
        assert left >= 0 and left + width <= float(picture.get("width")), label.text
        assert 10 <= y <= float(picture.get("height")), label.text
    return [label.text for label in picture.iter(f"{SVG}text")]


def steps(node):
    return [node["step"], *(step for child in node["children"] for step in steps(child))]


@pytest.mark.parametrize("query", ["AllTrips", "Q0", "Q2", "Q3"])
def test_every_format_draws_the_same_tree(delprop, examples, query):
    call = "explain", examples / "paper/queries.dl", "--query", query
    wanted = steps(delprop.json(*call)["tree"])
    assert re.findall(r"^[│├└─ ]*([A-Za-z]+-\d|Stuck):", delprop.text(*call), re.MULTILINE) == wanted
    assert [text for text in labels(delprop.text(*call, "--format", "svg")) if text in wanted] == wanted
    drawn = subprocess.run(
        ["dot", "-Tplain"],
        input=delprop.text(*call, "--format", "dot"),
        capture_output=True,
        text=True,
        check=True,
    )
    assert re.findall(r'^node .*?"([\w-]+)\\l', drawn.stdout, re.MULTILINE) == wanted
    assert drawn.stdout.count("\nedge ") == len(wanted) - 1


def test_long_names_stay_inside(delprop):
    text = f"{LONG}x(1). {LONG}y(1, 2). T(2). {LONG}(a, b) :- {LONG}x(a), {LONG}y(a, b), T(b)."
    for command in "explain", "curve":
        assert any(
            label.endswith("…") for label in labels(delprop.text(command, "-", "--format", "svg", input=text))
        )


@pytest.mark.parametrize("k", ["1", "50%", "all"])
def test_the_curve_marks_what_solve_finds(delprop, examples, k):
    call = examples / "airline/departures.dl", "-k", k
    cost = delprop.json("solve", *call)["cost"]
    assert any(
        label.startswith(f"with {cost} deletion")
        for label in labels(delprop.text("curve", *call, "--format", "svg"))
    )


def test_a_gap_shows_as_a_band(delprop, examples):
    def has_band(*call):
        return any(
            path.get("fill") != "none"
            for path in ElementTree.fromstring(delprop.text("curve", *call, "--format", "svg")).iter(
                f"{SVG}path"
            )
        )

    assert has_band(examples / "airline/round_trip.dl", "--method", "greedy")
    assert not has_band(examples / "airline/departures.dl")


def test_a_query_without_answers_still_gets_a_picture(delprop):
    assert labels(delprop.text("curve", "-", "--format", "svg", input="R(a). S(b). Q(x) :- R(x), S(x).")) == [
        "Q has 0 answers."
    ]
