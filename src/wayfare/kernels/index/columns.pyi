from wayfare.kernels.index.climb import Climb
from wayfare.kernels.paths.engine import Targets

class Columns(Targets): ...

class ClimbedColumns(Columns):
    def take(self, climb: Climb) -> None: ...

class SweptColumns(Columns):
    def take(self, climb: Climb) -> None: ...
