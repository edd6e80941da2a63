from mintest.report.wording import counted_at_least


def test_a_lower_bound_is_never_rounded_up():
    counts = [1, 1999, 2 * 10**64 - 1, 10**5000]
    assert [counted_at_least(count, "test") for count in counts] == [
        "at least 1 test",
        "at least 1,999 tests",
        "at least 1.9e64 tests",
        "at least 1.0e5000 tests",
    ]
