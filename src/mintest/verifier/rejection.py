"""How a check fails."""


class Rejected(Exception):
    """The certificate does not prove its answer."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)
