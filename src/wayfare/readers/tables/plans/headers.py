"""What the headers of schedules and course lists hint at. The values have the last word."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from wayfare.model.base.spelling import loose, words

# Each is searched for in a header's words, which are joined by spaces and have no case or accents.
_HINTS = {
    "after": r"\bpr[eo]d[eia]?c|\bpreds?\b|prece[dn]|anteced|antecess|anterior|\bdepend(?!ents?\b|ants?\b)|\bdeps?\b|"
    r"^after\b|\bafter$|waits? for|blocked by|^follows|^prev|^prior\b|^needs|vorga?e?nger|voor(af)?ga|abhang|"
    r"poprzedn|predch|onc[ue]l|pendahulu|предшеств|前置|紧前|緊前|先行|前提|선행",
    "requires": r"\bpre ?r+e[qk]|\brequires\b|^requi[sr]|voraussetz|prealable|propedeut|correlativ|seriacion|prasyarat|"
    r"on ?kosul|tien quyet|пререквиз|先修|先导|선수",
    "successors": r"\bsuc+es+[eo]u?r|\bsuccs?\b|nachfolger|opvolg|nastepn|^followed by|^blocks$|^dependents?$|"
    r"последоват|后续|紧后|後続|후행|后置",
    "duration": r"\bdur(a[tczr]|ee|$| )|dauer|\bduur|doorloop|trwania|varighe|kesto|\bsure(si)?\b|durasi|длительн|"
    r"продолжит|тривал|工期|持续|期間|所要|기간",
    "effort": r"\b(days?|hours?|hrs|weeks?|months?|time|effort|work|estimate[ds]?|length|tage|stunden|aufwand|jours|"
    r"dias|horas|semanas|tiempo|tempo|temps|waktu|czas|время|срок|дни)\b|时间|時間|日数|工数",
    "credits": r"credit|\bects\b|\bunits?\b|\b(cr|cp|lp|cfu|sks|ch|uoc)\b|punkte|kredi|carga|"
    r"学分|學分|単位|학점|кредит",
    "unit": r"\b(units?|uom|einheit|unite|unidade?|unita|eenheid)\b",
    "hours": r"\b(hours?|hrs|time|duration|cost|effort|stunden|heures|horas|ore|workload|weeks|days|часы)\b|学时",
    "id": r"(\b|[a-z])(id|uid)$|\b(no|nr|num|number|code|codigo|cod|kode|key|ref|sigla|clave)\b|^n$|^$|"
    r"编号|序号|番号|номер",
    "task": r"^(task|activity|job|act|vorgang|aufgabe|tache|activite|tarea|actividad|tarefa|atividade|attivita|taak|"
    r"zadanie|kegiatan|aktivitas|задача|работа)s?( ?(id|name|no|code|number))?$|任务|工作|作業|タスク|작업",
    "course": r"^(course|subject|module|class|kurs|modul|cours|curso|materia|asignatura|disciplina|corso)s?"
    r"( ?(id|name|no|code|number|title))?$|课程|科目",
    "name": r"name|\btitle|\bnom|\bnaam|nazwa|\bnama|bezeichnung|libelle|назван|наименов|名称|名前|이름",
    "description": r"\bdescri|\bdesc$|beschreibung|^summary$",
    "level": r"\blevel\b|outline|indent|\bdepth|ebene|\bnive(l|au)|livello|уровень|级别|レベル",
    "outline": r"outline|gliederung|esquema|hierarch|estrutura|struttura|структур|大纲|アウトライン",
    "wbs": r"\b(wbs|psp|edt|eap|ско|сдр)\b|outline (number|no|code)|gliederungsnummer",
    "parent": r"\bparent|\bpart of|ubergeordn|\bpadre\b",
    "kind": r"\b(type|kind|typ|tipo|relation|relationship|link|art|тип)\b",
    "lag": r"\blags?\b|\bleads?\b|\bdelay|offset|overlap|abstand|verzoger|decalage|retard|desfase|posposicion|atraso|"
    r"latencia|запазд|задерж|延隔",
    "pause": r"\b(wait(ing)?|gap|buffer|pause|wartezeit|attente|espera)\b",
    "start": r"\b(start|begin|anfang|beginn|debut|comienzo|inicio|inizio|начало)\b|开始|開始",
    "finish": r"\b(finish|end|ende|fin|fim|termino|fine|окончание)\b|完成时间|结束|終了",
    "constraint": r"constraint|deadline|not? (earlier|later|before|after)|must (start|finish)|release|"
    r"fixed (start|date)|einschrank|stichtag|contrainte|restric|vincolo|ограничен|限制",
    "milestone": r"milestone|meilenstein|jalon|\bhito|\bmarco\b|mijlpaal|веха|里程碑|マイルストーン",
    "optimistic": r"\boptimis|\bbest\b|^(a|o|to|min)$",
    "likely": r"likely|probab|provavel|realis|wahrschein|^(m|tm|ml)$",
    "pessimistic": r"\bpes+imis|\bworst\b|^(b|p|tp|max)$",
    "no_time": r"cost|price|budget|prio|percent|complet|progress|resourc|worker|crew|staff|\bstart|begin|finish|"
    r"\bend\b|slack|float|\b(es|ef|ls|lf)\b|year|semest|\bterm\b|credit|kosten|cout|custo|recurs|crash|actual|remaining|"
    r"baseline|varian|\bvar\b|status|\bunits\b|periodo|grade|enrol",
    "corequisite": r"\bco ?r+e[qk]|concurrent|\banti ?req|exclu",
}
_PATTERNS = {hint: re.compile(loose(pattern)) for hint, pattern in _HINTS.items()}
_LONGEST_HEADER = 60


@lru_cache(maxsize=4096)
def hints(header: str, *roles: str) -> bool:
    """Whether the header hints at any of these roles."""
    spaced = " ".join(words(header[:_LONGEST_HEADER]))
    return any(_PATTERNS[role].search(spaced) for role in roles)


def hints_at_anything(headers: Iterable[str]) -> bool:
    return any(hints(header, *_HINTS) for header in headers)


def heads_a_plan(headers: Sequence[str]) -> bool:
    """Whether one header speaks of what comes before or after, and another of what it is that does."""
    linking = [header for header in headers if hints(header, "after", "requires", "successors")]
    others = [header for header in headers if header not in linking]
    return bool(linking) and any(hints(header, "task", "course", "name", "duration") for header in others)


def heads_courses(headers: Sequence[str]) -> bool:
    """Whether they speak of courses rather than of tasks. The same table may do for both."""

    def any_hints(*roles: str) -> bool:
        return any(hints(header, *roles) for header in headers)

    if any_hints("task"):
        return False
    return any_hints("requires") or (any_hints("course", "credits") and any_hints("after", "hours", "credits"))
