"""What ``verbose=True`` prints for an algorithm with inner moves."""

from typing import Any

from pymoo.util.display.column import Column
from pymoo.util.display.multi import MultiObjectiveOutput


class MovesOutput(MultiObjectiveOutput):
    """pymoo's usual columns, with the count of inner moves beside the evaluations."""

    def __init__(self) -> None:
        super().__init__()
        self.n_moves = Column("n_moves")
        self.columns.append(self.n_moves)

    def update(self, algorithm: Any) -> None:
        super().update(algorithm)
        self.n_moves.set(algorithm.n_moves)
