"""How a check fails."""

from decimal import Decimal


class Rejected(Exception):
    """The certificate does not prove its answer."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def spelled(number: int | None) -> str:
    """A number for a reason. Python refuses to print one of thousands of digits."""
    return "none" if number is None else str(number) if number < 10**200 else f"about {Decimal(number):.3e}"
