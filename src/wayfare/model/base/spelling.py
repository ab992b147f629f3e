"""How names are matched when they are not spelled exactly alike."""

import re
import unicodedata
from collections.abc import Container, Iterable, Sequence
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.model.base.arrays import matches, texts, to_arrow, whole

# Letters whose stroke is no combining accent in Unicode.
_STROKED = str.maketrans("øłđħıŧ", "oldhit")
_ACCENTS = re.compile("[\u0300-\u036f]")

_MOST_CANDIDATES_COMPARED_IN_PARTS = 50_000  # the better scorer is too slow for more
_MOST_COMPARED_CHARACTERS = 200
_LEAST_SIMILARITY = 60  # of 100
_REMEMBERED_HEADERS = 1024
_LONGEST_CODE = 4


def loose(name: str) -> str:
    """Without case, accents and outer spaces."""
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", name.strip().casefold())).translate(_STROKED)


def loose_all(names: pa.Array) -> pa.Array:
    foreign = matches(names, r"[^\x00-\x7f]")
    lowered = whole(pc.ascii_lower(names))
    if not foreign.any():
        return lowered
    mask = to_arrow(foreign)
    return pc.replace_with_mask(lowered, mask, texts(map(loose, names.filter(mask).to_pylist())))


@lru_cache(maxsize=_REMEMBERED_HEADERS)
def words(header: str) -> tuple[str, ...]:
    """The words of a header, without units in brackets: `Cost (USD)` has one, `fromNode_id` three."""
    bare = re.sub(r"[(\[].*?[)\]]", " ", header)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare if re.search(r"\w", bare) else header)
    return tuple(re.findall(r"[^\W_]+", loose(spaced)))


def squeezed(header: str) -> str:
    return "".join(words(header))


def find_header(wanted: str, headers: Iterable[str]) -> str | None:
    """The one header that is spelled like `wanted`: exactly, then loosely, then without units and punctuation."""
    headers = list(dict.fromkeys(headers))
    for form in (str, loose, squeezed):
        found = [header for header in headers if form(header) == form(wanted) != ""]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f"{wanted!r} could be {listing(found, 'or')}")
    return None


def nearest(name: str, candidates: Sequence[str], count: int = 3) -> list[str]:
    """The candidates that look most like `name`, best first."""
    from rapidfuzz import fuzz, process

    scorer = fuzz.WRatio if len(candidates) <= _MOST_CANDIDATES_COMPARED_IN_PARTS else fuzz.ratio
    shortlist = process.extract(
        name[:_MOST_COMPARED_CHARACTERS],
        candidates,
        scorer=scorer,
        processor=loose,
        limit=10 * count,
        score_cutoff=_LEAST_SIMILARITY,
    )
    # Adding the likeness of the whole names breaks ties between candidates that merely hold `name`.
    scores = {candidate: score + fuzz.ratio(name, candidate, processor=loose) for candidate, score, _ in shortlist}
    # A code such as HEA fits somewhere into many a long name, and is still not what was meant.
    likely = [each for each in scores if len(each) > _LONGEST_CODE or len(name) <= len(each) + 1]
    return sorted(likely, key=lambda candidate: -scores[candidate])[:count]


def listing(names: Iterable[object], last: str = "and", most: int = 30) -> str:
    """`'a', 'b' and 'c'`, cut short when there are many."""
    shown = [repr(name) for name in names]
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most:,} more"]
    if not shown:
        return "none"
    if len(shown) == 1:
        return shown[0]
    return f"{', '.join(shown[:-1])} {last} {shown[-1]}"


def free_name(name: str, taken: Container[str]) -> str:
    """`name`, numbered if it is taken."""
    candidate = name
    number = 1
    while candidate in taken:
        number += 1
        candidate = f"{name} ({number})"
    return candidate


def counted(count: float, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def spell_tuple(parts: tuple[object, ...]) -> str:
    """As Python prints it, with NumPy's numbers as plain ones."""

    def plain(part: object) -> object:
        if type(part) is tuple:
            return tuple(map(plain, part))
        return part.item() if isinstance(part, np.generic) else part

    return str(plain(parts))


def as_name(value: object) -> str:
    """A name that the user gave as any Python value: 7 and 7.0 are the place `7`."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    elif type(value) is tuple:
        value = spell_tuple(value)
    return unicodedata.normalize("NFC", str(value))
