"""Rendering the HTML templates. Every value is escaped."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from ..version import __version__
from .wording import in_full, percent, readable


def render(template: str, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader("mintest.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"percent": percent, "thousands": readable, "in_full": in_full}
    return environment.get_template(template).render(version=__version__, **values)
