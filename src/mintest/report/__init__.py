"""Results for people and programs: text, streams, pages and exports."""

from typing import Any

from ..model.results import Curve, Solution
from ..model.results.stored import views


def _as_text(result: Any) -> str:
    from .text import describe

    return describe(result)


def _as_page(result: Any) -> str:
    from .audit_page import audit_page
    from .curve_page import curve_page
    from .solution_page import solution_page

    return (
        solution_page(result)
        if isinstance(result, Solution)
        else curve_page(result)
        if isinstance(result, Curve)
        else audit_page(result)
    )


views.update(text=_as_text, page=_as_page)
