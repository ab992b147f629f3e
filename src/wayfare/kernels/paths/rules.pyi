from array import array

from wayfare.kernels.core.buffers import Flat

class Rules:
    def __init__(
        self, place_count: int, mode_count: int, place: Flat, from_mode: Flat, to_mode: Flat, cost: Flat
    ) -> None: ...
    def rule_at(self, place: int, from_mode: int, to_mode: int) -> int: ...
    def rules_at(self, places: Flat, from_modes: Flat, to_modes: Flat) -> array[int]: ...
