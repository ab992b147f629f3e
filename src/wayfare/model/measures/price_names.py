"""The headers that usually mean a price."""

from collections.abc import Sequence

from wayfare.model.base.spelling import squeezed, words

_TIERS = (
    "cost costs".split(),
    "price fare tariff rate kosten preis prix cout coste costo precio prezzo custo preco цена 费用 料金 비용".split(),
    "weight".split(),
)
_HINTS = {"cost", "costs", "price", "fare"}


def named_as_prices(headers: Sequence[str]) -> list[str]:
    """Those with the best-ranked usual name, or else those that hold a word for a price."""
    for tier in _TIERS:
        if found := [header for header in headers if squeezed(header) in tier]:
            return found
    return [header for header in headers if _HINTS.intersection(words(header))]
