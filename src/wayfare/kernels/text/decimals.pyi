from wayfare.kernels.core.buffers import Flat

NUMBER: int
BLANK: int
INFINITE: int
NOT_A_NUMBER: int

def parse(offsets: Flat, data: Flat, mantissa: Flat, exponent: Flat, status: Flat) -> None: ...
def rescale(mantissa: Flat, exponent: Flat, digits: int, units: Flat) -> None: ...
