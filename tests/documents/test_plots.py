"""Plots of straight lines, with no caption to tell by."""

import pytest

from tests.documents.helpers import kinds

UNITS = r"\setlength{\unitlength}{1pt}"


def axes(gap, places=range(0, 201, 40)):
    level = "".join(rf"\put({x},0){{\line(0,-1){{4}}}}\put({x - 4},-15){{{x // 4}}}" for x in places)
    upright = "".join(rf"\put({-gap},{y}){{\line(-1,0){{4}}}}\put(-28,{y - 3}){{{y}}}" for y in range(gap, 125, 30))
    return rf"\put(0,0){{\line(1,0){{200}}}}\put({-gap},{gap}){{\line(0,1){{{120 - gap % 30 * 5}}}}}{level}{upright}"


def among_prose(*parts):
    return (
        rf"\filler\begin{{center}}\begin{{picture}}(200,200)(0,-50){''.join(parts)}\end{{picture}}\end{{center}}\filler"
    )


STEPS = r"\put(10,20){\line(1,0){50}}\put(60,50){\line(1,0){70}}\put(130,90){\line(1,0){60}}"


@pytest.mark.parametrize("gap", [0, 6], ids=["axes that meet", "axes apart"])
def test_ticks_make_a_plot(read_both_ways, gap):
    assert kinds(read_both_ways(among_prose(axes(gap), STEPS), settings=UNITS)) == ["paragraph", "figure", "paragraph"]


def test_its_title_its_legend_and_the_name_of_its_axis_stay_in_it(read_both_ways):
    names = r"\put(100,140){\makebox(0,0){\bf Height of the water}}\put(100,-34){\makebox(0,0){Days after the rain}}"
    legend = r"\put(8,108){The upper river in the first spring}"
    document = read_both_ways(among_prose(axes(0), STEPS, names, legend), settings=UNITS)
    assert kinds(document) == ["paragraph", "figure", "paragraph"]


def test_a_display_under_it_does_not(read_both_ways):
    display = r"\put(100,-44){\makebox(0,0){$h = a + b t$}}"
    assert "h = a + bt" in read_both_ways(among_prose(axes(0), STEPS, display), settings=UNITS).markdown()
