"""The places that somebody may have meant by a name that matches none."""

import re
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.base.arrays import Indices, matches, positions, take, texts, to_numpy
from wayfare.model.base.spelling import loose, loose_all, nearest, squeezed

MOST_SUGGESTIONS = 5
_MOST_SEARCHED = 2_000_000
_MOST_WORDS = 8
_OTHER_NAMES = {"city", "town", "municipality", "alias", "altname", "shortname", "localname"}


def _holding_words(spellings: pa.Array, name: str) -> Indices:
    """The positions of the spellings that have every word of `name`, shortest first."""
    found = np.arange(len(spellings))
    parts = re.findall(r"[^\W_]+", loose(name))
    if not 0 < len(parts) <= _MOST_WORDS:
        return found[:0]
    folded = loose_all(spellings)
    for word in parts:
        # Chinese and Japanese put no spaces between words.
        pattern = word if re.match(r"[\u3040-\u9fff]", word) else rf"(^|[^\pL\pN]){word}([^\pL\pN]|$)"
        found = found[matches(take(folded, found), pattern)]
    return found[np.argsort(to_numpy(pc.utf8_length(take(spellings, found))), kind="stable")]


def suggestions(name: str, shown: pa.Array, names: pa.Array, attributes: Mapping[str, pa.Array]) -> list[str]:
    """Best first: the places whose label or city holds the words of `name`; or else those spelled most like it."""
    cities = [
        values.fill_null("")[:_MOST_SEARCHED]
        for header, values in attributes.items()
        if squeezed(header) in _OTHER_NAMES and pa.types.is_string(values.type)
    ]
    shown = shown[:_MOST_SEARCHED]
    found = np.concatenate([_holding_words(spellings, name) for spellings in (shown, *cities)])
    if len(found) == 0:
        known = pa.concat_arrays([shown, *cities] if names.equals(shown) else [shown, *cities, names[: len(shown)]])
        close = nearest(name, pc.unique(known).to_pylist())
        found = positions(texts(close), known) % max(len(shown), 1)
    return list(dict.fromkeys(take(shown, found[: 2 * MOST_SUGGESTIONS]).to_pylist()))[:MOST_SUGGESTIONS]
