"""Rendering the HTML templates. Every value is escaped."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from ..version import __version__
from .wording import percent


def render(template: str, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader("mintest.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"percent": percent, "thousands": "{:,}".format}
    return environment.get_template(template).render(version=__version__, **values)
