"""Results that were stored as JSON."""

from ...model.errors import InputError

RESULT_FORMAT = 1


def check_format(source: str, data: object) -> None:
    if not isinstance(data, dict) or "format" not in data:
        raise InputError(f"{source}: not a result of mintest")
    if data["format"] != RESULT_FORMAT:
        raise InputError(f"{source}: result format {data['format']} is not known to this version; upgrade mintest")
