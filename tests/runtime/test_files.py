import stat

import pytest

from mintest.runtime.files import write_text, writing


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755])
def test_overwriting_keeps_the_permissions_at_every_moment(tmp_path, mode):
    write_text(tmp_path / "tests.csv", "old")
    (tmp_path / "tests.csv").chmod(mode)
    with writing(tmp_path / "tests.csv") as file:
        assert [stat.S_IMODE(path.stat().st_mode) for path in tmp_path.iterdir()] == [mode, mode]
        file.write("new")
    assert [(path.read_text(), stat.S_IMODE(path.stat().st_mode)) for path in tmp_path.iterdir()] == [("new", mode)]
