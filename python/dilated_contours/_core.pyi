from typing import Any

from numpy.typing import NDArray

__version__: str

def trace(
    image: NDArray[Any],
    mode: int,
    method: int,
    offset: tuple[float, ...],
    connectivity: int,
    vertices: int,
    packed: bool,
    labelled: bool,
    background: int | None,
    level: float | None,
    /,
) -> tuple[Any, Any, Any, Any]: ...
def find_contours_on_engine(image: Any, mode: Any, method: Any, offset: Any, /) -> tuple[Any, Any] | None: ...
def find_contours_in_opencv(
    image: NDArray[Any], mode: int, method: int, offset: tuple[int, ...], /
) -> tuple[Any, Any]: ...
def draw(
    image: NDArray[Any],
    contours: list[NDArray[Any]],
    index: int,
    color: tuple[float, ...],
    thickness: int,
    line_type: int,
    hierarchy: NDArray[Any],
    max_level: int,
    offset: tuple[float, ...],
    /,
) -> None: ...
def get_threads() -> int: ...
def set_threads(count: int, /) -> None: ...
def after_fork_in_child() -> None: ...
