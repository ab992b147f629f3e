"""The unit of time that a header names. Durations are read in it, and otherwise in hours."""

import re

_HOUR = 3600
_SECONDS = {
    r"s|secs?|seconds?|sekunden": 1,
    r"mins?|minutes?|minuten|minutos": 60,
    r"h|hrs?|hours?|stunden|heures|horas": _HOUR,
    r"days?|tage|jours|dias": 86400,
    r"weeks?|wochen": 604800,
}


def seconds_in_unit(header: str) -> int:
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])|'s\b", " ", header).lower())
    named = [size for names, size in _SECONDS.items() if any(re.fullmatch(names, word) for word in words)]
    return named[0] if len(named) == 1 else _HOUR
