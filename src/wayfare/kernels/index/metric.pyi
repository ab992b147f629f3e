from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.index.tree import Tree

class Metric:
    tree: Tree
    def __init__(self, tree: Tree, links: Flat, changes: Flat, up: Flat, down: Flat) -> None: ...
    def restrict(self, avoided_places: Flat, allowed_modes: Flat) -> None: ...
