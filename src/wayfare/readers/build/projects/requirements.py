"""Reads what a course requires: `Algebra; Logic`, `CS 101 or CS 102`, `(A and B) or C`.

The result is a list of choices, each of which must be met by one of its names. `or` binds closer than a comma or `and`,
as it does in most catalogues.
"""

import re
from collections.abc import Iterable
from itertools import pairwise, product
from math import prod

from wayfare.errors import InputError
from wayfare.model.base.spelling import loose
from wayfare.readers.tables.plans.references import NO_TASK

Choices = list[tuple[str, ...]]

MOST_CHOICES = 1000
DEEPEST_BRACKETS = 20
_MOST_PIECES_OF_A_NAME = 12
_OR = {"or", "oder", "ou", "o", "или", "或", "/", "||", "and/or"}
_LAST_OF_A_LIST = [(",", "or"), (",", "oder"), (",", "ou")]  # as in `A, B, or C`
_MARK = re.compile(
    r"(\|\||&&|[()\[\]{};,|&+/\n，、；或]|(?<![^\s,)])(?i:and/or|and|or|und|oder|ou|et|или|(?-i:[oyeи]))(?![^\s(]))"
)
_OPENING, _CLOSING = set("([{"), set(")]}")
_GRADE = re.compile(
    r"(?i)\(?(with )?(an? )?((minimum |min\.? )?grade (of )?(at least )?[A-D][-+]?( or (better|higher|above))?|"
    r"\b[A-D][-+]? or (better|higher|above))( in\b|\)|(?!\w))"
)
_LEAD_IN = re.compile(r"(?i)^\s*(pre-?req\w*(\(s\))?:|both |either |completion of )")
_CODE = re.compile(r"\b([^\W\d]{1,8} ?)?(\d{2,5}[A-Z]?)\b")
_ONE_OF = re.compile(r"(?i)\b(one|any) of( the following)?:?")
_CONDITION = re.compile(
    r"(?i)consent|permission|approval|standing|equivalent|placement|instructor|admission|enrol|\bmajors?\b|\bgpa\b|"
    r"\d ?(credit|cr[eé]dito|units|ects|hours|cp\b|cr\b)|concurrent|"
    r"experience|high school|\bscore|(junior|senior|sophomore)s?$"
)


def _key(name: str) -> str:
    """`MATH 101`, `Math-101` and `MATH101` are one course, and so are `7` and `7.0`."""
    return re.sub(r"\.0+$|\.$|[\s_'\"*-]", "", loose(name))


class RequirementReader:
    def __init__(self, names: Iterable[str], labels: Iterable[str] = ()) -> None:
        self.names = {name: name for name in names}
        self.alike: dict[str, str | None] = {}  # None where several courses are spelled alike
        for spellings in (labels, self.names):
            keys: dict[str, str | None] = {}
            for spelling, name in zip(spellings, self.names, strict=False):
                keys[_key(spelling)] = None if _key(spelling) in keys else name
            self.alike |= keys
        self.conditions: list[str] = []  # those that were met with, and are no courses
        self.unclear: list[str] = []  # the cells that mix `and` with `or`, without brackets

    def find(self, text: str) -> str | None:
        return self.names.get(text.strip()) or self.alike.get(_key(text))

    def read(self, cell: str) -> Choices:
        """A name that is no course's stays as it is written."""
        if name := self.find(cell):
            return [(name,)]
        if re.match(NO_TASK, cell):
            return []
        tokens = self._tokens(self._with_subjects(_LEAD_IN.sub("", _GRADE.sub("", cell))))
        groups: list[list[str | Choices]] = [[]]
        for token in [*tokens, *")" * DEEPEST_BRACKETS]:
            if isinstance(token, str) and token in _OPENING:
                groups.append([])
                if len(groups) > DEEPEST_BRACKETS:
                    raise InputError(f"brackets may be {DEEPEST_BRACKETS} deep at most")
            elif not (isinstance(token, str) and token in _CLOSING):
                groups[-1].append(token)
            elif len(groups) > 1:
                inner = self._combined(groups.pop(), cell)
                groups[-1].append(inner)
        return list(dict.fromkeys(self._combined(groups[0], cell)))

    def _with_subjects(self, cell: str) -> str:
        """`CS 101 and 102` is `CS 101 and CS 102`, where there is such a course."""
        subject = ""

        def completed(code: re.Match[str]) -> str:
            nonlocal subject
            word, number = code[1] or "", code[2]
            if word and word.strip().lower() not in (*_OR, "and"):
                subject = word
            elif subject and not self.find(number) and self.find(subject + number):
                return word + subject + number
            return code[0]

        return _CODE.sub(completed, cell)

    def _tokens(self, cell: str) -> list[str | Choices]:
        """Marks as text, and names as choices. A mark within the name of a course is part of that name."""
        pieces = _MARK.split(cell)
        tokens: list[str | Choices] = []
        start = 0
        while start < len(pieces):
            ends = range(min(start + _MOST_PIECES_OF_A_NAME + 1, len(pieces)), start, -2)
            end = next((end for end in ends if self.find("".join(pieces[start:end]))), start + 1)
            text = "".join(pieces[start:end])
            if not self.find(text) and _ONE_OF.search(text):
                tokens.append("one of")
                text = _ONE_OF.split(text)[-1]
            if choices := self._names(text):
                tokens.append(choices)
            tokens += [mark.lower() for mark in pieces[end : end + 1]]
            start = end + 1
        return tokens

    def _names(self, text: str) -> Choices:
        if name := self.find(text):
            return [(name,)]
        text = _LEAD_IN.sub("", text).strip(" .'\"")
        if re.match(NO_TASK, text):
            return []
        words = text.split()
        pairs = [" ".join(words[at : at + 2]) for at in range(0, len(words), 2)]  # codes such as `CS 101 CS 102`
        for parts in ([text], words, pairs):
            if all(names := [self.find(part) for part in parts]):
                return [(name,) for name in names if name]
        if _CONDITION.search(text):
            self.conditions.append(text)
            return []
        return [(text,)]

    def _combined(self, tokens: list[str | Choices], cell: str) -> Choices:
        """Tokens without brackets."""
        choices: Choices = []
        for sentence in _split(tokens, {";", "；", "\n"}):
            marks = [token for token in sentence if isinstance(token, str)]
            if "one of" in marks:
                at = sentence.index("one of")
                choices += self._combined(sentence[:at], cell) + _either(sentence[at:])
            elif "and" not in marks and any(pair in _LAST_OF_A_LIST for pair in pairwise(sentence)):
                choices += _either(sentence)
            else:
                if "and" in marks and "or" in marks and "," not in marks:
                    self.unclear.append(cell)
                for part in _split(sentence, set(marks) - _OR):
                    has_or = any(isinstance(token, str) for token in part)
                    choices += _either(part) if has_or else _all_of(part)
        return choices


def _all_of(tokens: list[str | Choices]) -> Choices:
    return [choice for token in tokens if isinstance(token, list) for choice in token]


def _split(tokens: list[str | Choices], marks: set[str]) -> list[list[str | Choices]]:
    parts: list[list[str | Choices]] = [[]]
    for token in tokens:
        if isinstance(token, str) and token in marks:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def _either(tokens: list[str | Choices]) -> Choices:
    """`(A and B) or C` is `A or C` and `B or C`."""
    sides = [token for token in tokens if isinstance(token, list) and token]
    if prod(map(len, sides)) > MOST_CHOICES:
        raise InputError(f"this requirement unfolds into more than {MOST_CHOICES:,} choices")
    picks = product(*sides) if sides else ()
    return [tuple(dict.fromkeys(name for choice in picked for name in choice)) for picked in picks]
