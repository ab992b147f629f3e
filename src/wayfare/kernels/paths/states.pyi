from array import array

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.paths.rules import Rules
from wayfare.kernels.paths.turns import TurnRules

class StateGraph:
    place_count: int
    node_count: int
    arc_count: int
    rules: Rules
    def __init__(
        self,
        place_count: int,
        tail: Flat,
        head: Flat,
        mode: Flat,
        two_way: Flat,
        weight: Flat,
        rules: Rules,
        merge_free: bool = True,
        through: Flat | None = None,
        turns: TurnRules | None = None,
        keep_closed: bool = False,
        searchable: bool = True,
    ) -> None: ...
    def first_nodes(self) -> array[int]: ...
    def arc_steps(self) -> array[int]: ...
    def arrival_nodes(self, place: int) -> range: ...
    def departure_nodes(self, place: int) -> range: ...
