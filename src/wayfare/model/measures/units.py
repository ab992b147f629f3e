"""Units of time, length and money, and the words that name them."""

import re
from dataclasses import dataclass
from fractions import Fraction

from wayfare.model.base.spelling import loose

_CURRENCY_CODES = (
    "USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|NZD|INR|KRW|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|RON|RUB|TRY|ZAR|SGD|HKD|TWD|"
    "THB|IDR|MYR|PHP|VND|AED|SAR|ILS|UAH|ARS|CLP|COP|EGP|NGN|KES|PKR|BDT|BGN|ISK"
)
CURRENCY = rf"[A-Z]{{0,3}}[$¢£¤¥฿₠-₿￥￦￡＄]|{_CURRENCY_CODES}|[Kk]r\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|руб\.?|元|円|원"
"""A pattern for the sign or code of a currency."""

_CODE_OF_SIGN = {
    "€": "EUR", "£": "GBP", "￡": "GBP", "US$": "USD", "C$": "CAD", "CA$": "CAD", "A$": "AUD", "AU$": "AUD",
    "NZ$": "NZD", "S$": "SGD", "HK$": "HKD", "R$": "BRL", "zł": "PLN", "Kč": "CZK", "₹": "INR", "RMB": "CNY",
    "元": "CNY", "円": "JPY", "원": "KRW", "₩": "KRW", "￦": "KRW", "₽": "RUB", "руб": "RUB", "Ft": "HUF", "Fr": "CHF",
    "Rp": "IDR", "฿": "THB", "₺": "TRY", "₴": "UAH", "₪": "ILS", "₫": "VND", "＄": "$", "￥": "¥", "Kr": "kr",
}  # fmt: skip
_SHARED_SIGNS = {
    "$": {"USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "ARS", "CLP", "COP"},
    "¥": {"JPY", "CNY"},
    "kr": {"SEK", "NOK", "DKK", "ISK"},
    "Rs": {"INR", "PKR"},
}


@dataclass(frozen=True)
class Unit:
    """One of this unit is `size` of the `base`, which is "s", "m" or a currency. No rate joins two currencies."""

    symbol: str
    base: str
    size: Fraction = Fraction(1)

    def __str__(self) -> str:
        return self.symbol

    @property
    def is_time(self) -> bool:
        return self.base == "s"

    @property
    def is_length(self) -> bool:
        return self.base == "m"

    @property
    def is_money(self) -> bool:
        return not self.is_time and not self.is_length

    def converts_to(self, other: "Unit") -> bool:
        """A sign that several currencies share, such as $, may be any one of them."""
        return (
            self.base == other.base
            or self.base in _SHARED_SIGNS.get(other.base, ())
            or other.base in _SHARED_SIGNS.get(self.base, ())
        )


NANOSECOND = Unit("ns", "s", Fraction(1, 10**9))
MICROSECOND = Unit("us", "s", Fraction(1, 10**6))
MILLISECOND = Unit("ms", "s", Fraction(1, 1000))
SECOND = Unit("s", "s")
MINUTE = Unit("min", "s", Fraction(60))
HOUR = Unit("h", "s", Fraction(3600))
DAY = Unit("days", "s", Fraction(86400))
WEEK = Unit("weeks", "s", Fraction(604800))
METRE = Unit("m", "m")
KILOMETRE = Unit("km", "m", Fraction(1000))
MILE = Unit("mi", "m", Fraction("1609.344"))
NAUTICAL_MILE = Unit("nmi", "m", Fraction(1852))
FOOT = Unit("ft", "m", Fraction("0.3048"))
YARD = Unit("yd", "m", Fraction("0.9144"))

# Months and years are left out, because they have no fixed length.
_TIME_WORDS = {
    NANOSECOND: "ns nanosecond nanoseconds",
    MICROSECOND: "us μs microsecond microseconds",
    MILLISECOND: "ms msec millis millisecond milliseconds",
    SECOND: "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos secondi сек 秒 초",
    MINUTE: "m mn min mins minute minutes minuten minuto minutos minuti minut minuty minuter dk dakika menit мин минут "
    "минуты 分 分钟 分鐘 분",
    HOUR: "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur godz saat jam ч час часа часов "
    "часы 時間 小时 小時 시간",
    DAY: "d dy dys day days tag tage tagen j jour jours dia dias giorno giorni dag dagen dni hari дн день дня днеи "
    "дни 日 天 일",
    WEEK: "w wk wks week weeks woche wochen semaine semaines semana semanas settimana settimane weken 週間 周",
}
_LENGTH_WORDS = {
    METRE: "m meter meters metre metres metro metros metri м 米 미터",
    KILOMETRE: "km kms kilometer kilometers kilometre kilometres kilometro kilometros quilometros chilometri км 公里 "
    "千米 キロ 킬로미터",
    MILE: "mi mile miles meilen millas milhas",
    NAUTICAL_MILE: "nm nmi nauticalmile nauticalmiles seemeilen",
    FOOT: "ft foot feet",
    YARD: "yd yds yard yards",
}
_TIME_UNITS = {loose(word): unit for unit, spellings in _TIME_WORDS.items() for word in spellings.split()}
_LENGTH_UNITS = {loose(word): unit for unit, spellings in _LENGTH_WORDS.items() for word in spellings.split()}


def _key(word: str) -> str:
    return loose(word).rstrip(".").replace(" ", "")


def time_unit(word: str) -> Unit | None:
    """Here `m` is a minute."""
    return _TIME_UNITS.get(_key(word))


def length_unit(word: str) -> Unit | None:
    """Here `m` is a metre."""
    return _LENGTH_UNITS.get(_key(word))


def currency(sign: str) -> Unit | None:
    if not re.fullmatch(CURRENCY, sign):
        return None
    code = _CODE_OF_SIGN.get(sign.rstrip("."), sign.rstrip("."))
    return Unit(code, code)


def unit_named(word: str, like: Unit | None = None) -> Unit | None:
    """The unit that a word, sign or symbol names. `m` is a metre, unless `like` is a unit of time."""
    if like is not None and like.is_time:
        return time_unit(word) or currency(word) or length_unit(word)
    if like is not None and like.is_length:
        return length_unit(word) or currency(word) or time_unit(word)
    return currency(word) or length_unit(word) or time_unit(word)
