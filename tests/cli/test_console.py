import pytest

from mintest.cli.console import _fitted

LINE = "[2 s] the paper's method: 94,162,276 subsets checked, 3 corrections [######..............] about 3 s left"


@pytest.mark.parametrize("width", [39, 79, 99])
def test_a_narrow_terminal_keeps_the_stage_and_the_time_left(width):
    line = _fitted(LINE, width)
    assert len(line) == width
    assert line.startswith("[2 s] the pa")
    assert line.endswith("] about 3 s left")


def test_a_line_that_fits_is_whole():
    assert _fitted(LINE, len(LINE)) == LINE
