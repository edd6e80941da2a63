import pytest
from parcels import price, size_class, total


@pytest.mark.parametrize(("grams", "size"), [(1, "small"), (500, "small"), (501, "medium"), (9000, "large")])
def test_size_class(grams, size):
    assert size_class(grams) == size


def test_no_weight():
    with pytest.raises(ValueError):
        size_class(0)


class TestPrice:
    def test_at_home(self):
        assert price(100) == 300

    def test_abroad(self):
        assert price(100, abroad=True) == 600

    def test_express(self):
        assert price(2000, express=True) == 950

    def test_express_abroad(self):
        assert price(9000, abroad=True, express=True) == 2800


def test_few_parcels():
    assert total([100, 2000]) == 850


def test_discount():
    assert total([100] * 9 + [2000]) == 2925


def test_a_whole_van():
    assert total([100] * 100_000) == 27_000_000
