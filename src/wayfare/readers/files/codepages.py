"""Tells which legacy code page a text is in, by how plausible its words are in each."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from functools import partial

# For each page, the accented letters of each of its languages. A word must keep to those of one language.
_ALPHABETS = {
    "cp1252": "äöüßé àâæçèéêëîïôœùûüÿ áéíñóúü àáâãçéêíóôõú àèéìòù åäöé æøåé äöõüšž àçèéíïòóúü áæéíðóöúýþø",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ äöüß",
    "cp1254": "çğıöşüâîûi̇",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
    "mac_roman": "äöüßé àâæçèéêëîïôœùûü áéíñóúü àáâãçéêíóôõú åäöé æøåé",
    "cp850": "äöüßé àâæçèéêëîïôùûü áéíñóúü àáâãçéêíóôõú åäöé æøåé",
}
_VOWELS = {"cp1251": "аеёиоуыэюяіїє", "koi8_r": "аеёиоуыэюя", "cp866": "аеёиоуыэюя", "cp1253": "αεηιουωάέήίόύώ"}
# The lead bytes of the characters in everyday use.
_EVERYDAY = {
    "cp949": [(0xA1, 0xA3), (0xB0, 0xC8)],
    "cp932": [(0x81, 0x83), (0x88, 0x98)],
    "euc_jp": [(0xA1, 0xA5), (0xB0, 0xCF)],
    "gb18030": [(0xA1, 0xA3), (0xB0, 0xD7)],
    "cp950": [(0xA1, 0xA1), (0xA4, 0xC6)],
}
_PLAUSIBLE_SHARE = 0.7  # of the words; below it, none of these pages fits
_MIXED_LANGUAGES_PENALTY = 0.01
# The 500 commonest characters make up about half of Chinese names, and an eighth of other text read as Chinese.
_CHINESE_SHARE = 0.3
_SIGNS = "€£¥¢°–—‘’“”„«»…×·©®™§²³½№\u00a0"
_WORD = re.compile(r"[A-Za-z]*[^\x00-\x7f][^\x00-\x40\x5b-\x60\x7b-\x7f]*")
# Spellings that no Western language has, and that other Latin pages give when read as Western.
_NOT_WESTERN = re.compile(r"[ìòù]\w|^[èÈ][a-z]|[aeiou]è[aeiou]|æ$|[aeiou]ø[aeiouí]|ø[íá]|ý[a-z]{0,2}ý|^[ÝÐð]|\wþ|ê$")


def _parts(word: str) -> list[str]:
    """The word without signs around it, split where a dash or apostrophe joins two."""
    return [part for part in re.split("[–—’\u00a0]", word.strip(_SIGNS)) if part]


def _well_cased(word: str) -> bool:
    return word.isalpha() and (
        word[1:].islower()
        or word.replace("ß", "").isupper()
        or len(word) == 1
        or re.search(r"[a-z][A-Z]", word) is not None
    )


def _in_one_alphabet(page: str, text: str) -> bool:
    accented = {letter for letter in text.lower() if letter.isalpha() and not letter.isascii()}
    return any(accented <= set(alphabet) for alphabet in _ALPHABETS[page].split())


def _latin(page: str, word: str) -> bool:
    for part in _parts(word):
        if not part.isascii() and not (
            _well_cased(part)
            and _in_one_alphabet(page, part)
            and (re.search("[A-Za-z]", part) or len(part) == 1)
            and not re.search(r"[^\x00-\x7f]{4}", part)
            and not (page == "cp1252" and _NOT_WESTERN.search(part))
        ):
            return False
    return True


def _alphabetic(page: str, word: str) -> bool:
    return all(
        _well_cased(part)
        and not re.search("[A-Za-z]|ς.|^[ьъыЬЪЫ]", part)
        and (len(part) < 4 or bool(set(part.lower()) & set(_VOWELS[page])))
        and (page != "cp1253" or len(part) < 4 or part.isupper() or part != unicodedata.normalize("NFD", part))
        for part in _parts(word)
    )


def _east_asian(page: str, word: str) -> bool:
    encoded = [letter.encode(page, "replace") for letter in word if not letter.isascii()]
    everyday = [
        len(code) == 2
        and any(low <= code[0] <= high for low, high in _EVERYDAY[page])
        and (code[1] >= 0xA1 or page in ("cp932", "cp950"))
        for code in encoded
    ]
    return sum(everyday) > 0.6 * len(everyday) and not re.search(r"[a-z][^\x00-\x7f]|[^\x00-\x7f][a-z]", word)


def _is_common_chinese(words: tuple[str, ...]) -> bool:
    from charset_normalizer.constant import COMMON_CHINESE_CHARACTERS

    letters = {letter for word in words for letter in word if not letter.isascii()}
    return len(letters.intersection(COMMON_CHINESE_CHARACTERS)) > _CHINESE_SHARE * len(letters)


# In the order that settles a tie. Of pages that share their bytes, the one with the fewest characters comes first.
_JUDGES: dict[str, Callable[[str], bool]] = {
    "cp1252": partial(_latin, "cp1252"),
    **{page: partial(_east_asian, page) for page in ("cp949", "cp932")},
    **{page: partial(_alphabetic, page) for page in _VOWELS},
    **{page: partial(_east_asian, page) for page in ("euc_jp", "gb18030", "cp950")},
    **{page: partial(_latin, page) for page in _ALPHABETS if page != "cp1252"},
}


def likely_pages(sample: bytes) -> dict[str, str]:
    """The pages that read the sample best, and differently, each with a word as it reads there. May be empty."""
    scored = {}
    for page, plausible in _JUDGES.items():
        with suppress(UnicodeDecodeError):
            words = list(dict.fromkeys(_WORD.findall(sample.decode(page))))
            mixed = page in _ALPHABETS and page != "cp1252" and not _in_one_alphabet(page, "".join(words))
            score = sum(map(plausible, words)) / max(len(words), 1)
            if mixed:
                score -= _MIXED_LANGUAGES_PENALTY
            scored[page] = (score, tuple(words))
    best = max((score for score, _ in scored.values()), default=0)
    if best < _PLAUSIBLE_SHARE:
        from charset_normalizer import from_bytes

        found = from_bytes(sample, cp_isolation=["cp1255", "cp1256", "cp874"]).best()
        return {found.encoding: _WORD.findall(str(found))[0]} if found and found.coherence > 0.3 else {}
    page_of: dict[tuple[str, ...], str] = {}
    for page, (score, decoded) in scored.items():
        if score == best:
            page_of.setdefault(decoded, page)
    first = next(iter(page_of.values()))
    if first == "euc_jp" and "gb18030" in page_of.values() and _is_common_chinese(scored["gb18030"][1]):
        page_of = {scored["gb18030"][1]: "gb18030", **page_of}
    agreed = set.intersection(*map(set, page_of)) if len(page_of) > 1 else set()
    return {
        page: next((word for word in decoded if word not in agreed), decoded[0]) for decoded, page in page_of.items()
    }
