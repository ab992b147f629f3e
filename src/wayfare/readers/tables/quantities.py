"""What the header of a column of numbers says that they are."""

import re
from enum import Enum, auto

from wayfare.model.base.spelling import loose, squeezed, words
from wayfare.readers.tables.units import unit_in_header


class Meaning(Enum):
    PRICE = auto()
    TRAVEL = auto()  # a time or a distance
    RATE = auto()  # so much for each kilometre or hour: it must be multiplied before it can be added up
    TRAIT = auto()  # describes a link, and has no meaningful sum: a speed, a capacity, a year, an id
    UNKNOWN = auto()


def _words(text: str) -> frozenset[str]:
    return frozenset(map(loose, text.split()))


_PRICES = _words(
    "cost costs price prices fare fares tariff rate freight toll fee charge kosten preis prix cout coste costo precio "
    "prezzo custo preco tarif tarifa prijs cena koszt harga biaya maliyet fiyat "
    "surcharge surcharges charges fees tolls baf caf thc handling frete flete fracht monto importe "
    "цена стоимость 费用 价格 票价 料金 運賃 비용 요금"
)
_SERVICES = _words("handling freight frete flete fracht")  # prices, unless the header also speaks of a time
_TRAVEL = _words(
    "time times duration hours hour hrs minutes minute mins min seconds secs sec days traveltime distance distances "
    "dist length len km kms miles mile mi meters metres kilometers kilometres nm zeit dauer fahrzeit entfernung "
    "lunghezza distanz lange temps duree longueur tiempo duracion distancia tempo durata distanza afstand tijd czas "
    "longitud comprimento odleglosc jarak waktu mesafe sure "
    "время расстояние длина 距离 时间 里程 距離 時間 所要時間 거리 시간 소요시간"
)
_TRAITS = _words(
    "capacity cap lanes speed maxspeed kph kmh mph velocity limit type class category level year month week quarter "
    "line route direction dir order sequence seq rank grade slope width height draft elevation oneway flag status "
    "zone color colour osmid fid objectid gid population frequency headway kg tons tonnes lbs "
    "timestamp stops count passengers pax seats flights trips volume flow demand"
)
_IDENTIFIERS = _words("id ids osmid fid number no nr num code index idx key zip row uuid")
_COORDINATES = _words("lat latitude lon lng longitude x y")
_PER_DISTANCE_OR_TIME = re.compile(r"(per|pro|par|por|/)[ _-]?(km|kilomet|mile|mi\b|hour|hr\b|h\b|minute|min\b)")
_MOMENT = re.compile(r"(actual|crs|sched|scheduled)?(dep|depart|departure|arr|arrive|arrival)time")
_MASS = re.compile(r"\b(kg|kgs|lbs?|t|tons?|tonnes?)\b")
_FLAG = ("is", "has")


def is_quantity(header: str) -> bool:
    """Whether a numeric column may be summed along a trip: identifiers and coordinates may not."""
    parts = words(header)
    if not parts or parts[0] == "unnamed":
        return False
    return parts[-1] not in _IDENTIFIERS and not _COORDINATES.intersection(parts)


def meaning_of(header: str) -> Meaning:
    parts = words(header)
    if not parts:
        return Meaning.UNKNOWN
    if _PER_DISTANCE_OR_TIME.search(loose(header)):
        return Meaning.RATE
    if _COORDINATES.intersection(parts) or parts[0] in _FLAG:
        return Meaning.TRAIT
    is_cargo = squeezed(header) == "weight" and _MASS.search(loose(header))
    if is_cargo or (parts[-1] in _TRAITS and "per" not in parts):
        return Meaning.TRAIT
    if prices := _PRICES.intersection(parts):
        unit = unit_in_header(header)
        is_time = _TRAVEL.intersection(parts) or (unit and unit.is_time)
        return Meaning.TRAVEL if is_time and prices <= _SERVICES else Meaning.PRICE
    if _MOMENT.fullmatch(squeezed(header)) and unit_in_header(header) is None:
        return Meaning.TRAIT
    if _TRAVEL.intersection(parts):
        return Meaning.TRAVEL
    return Meaning.TRAIT if _TRAITS.intersection(parts) else Meaning.UNKNOWN
