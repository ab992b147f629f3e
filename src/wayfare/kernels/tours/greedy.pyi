from array import array

from wayfare.kernels.tours.neighbours import Neighbours

def greedy_order(neighbours: Neighbours) -> array[int]: ...
