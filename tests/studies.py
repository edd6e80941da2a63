"""A small study that several tests run in different ways."""

from mintest.study.records import read_records

CONFIG = "seed = 3\nrepeats = 20\n[confirm]\nshare = 0.1\n[[grid]]\nrows = [12, 40]\ncolumns = [10, 18]\n"


def _timeless(value):
    return (
        {key: _timeless(item) for key, item in value.items() if key != "seconds"} if isinstance(value, dict) else value
    )


def outcomes(folder):
    """The records by id, without their times."""
    return {record["id"]: _timeless(record) for record in read_records(folder)}
