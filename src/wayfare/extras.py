"""Imports of packages that the base install leaves out."""

import importlib
from types import ModuleType

from wayfare.errors import MissingExtra

_EXTRA_OF = {
    "plotly": "plot",
    "distributed": "cluster",
    "ortools": "proof",
    "pyvrp": "fleet",
    "osmium": "maps",
    "pyogrio": "maps",
    "pyproj": "maps",
    "shapely": "maps",
}


def require(module: str, extra: str | None = None) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        extra = extra or _EXTRA_OF.get(package)
        wanted = f'"wayfare[{extra}]"' if extra else package
        raise MissingExtra(f"this needs {package}, which is not installed: pip install {wanted}") from error
