"""Evaluated solutions, held in arrays until someone asks for a pymoo `Population`."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from pymoo.core.individual import Individual
from pymoo.core.population import Population

from pymoo_wwo.shop import decoder
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.compiled import kernel


@dataclass
class Solutions:
    """Vectors with their scores.

    Attributes
    ----------
    scores
        A row for each vector: its constraint violation, then its objectives.
    individuals
        The `Individual` of each row, or None where none was built yet. It carries whatever else
        a user's `_evaluate` returned.
    """

    X: np.ndarray
    scores: np.ndarray
    individuals: np.ndarray

    @classmethod
    def decoded(cls, model: Decoder, X: np.ndarray) -> "Solutions":
        """Valid vectors, scored by the decoder."""
        return cls(X, scores_of(model, X), np.empty(len(X), object))

    @classmethod
    def from_population(cls, shop: Tables, pop: Population, n_obj: int) -> "Solutions":
        """The solutions of an evaluated population."""
        if any(np.size(individual.F) != n_obj for individual in pop):
            raise ValueError(f"every individual must be evaluated, with {n_obj} objective values")
        scores = np.column_stack(pop.get("CV", "F")).astype(float)
        if np.isnan(scores).any():
            raise ValueError("an objective or constraint is NaN; see replace_nan_values_by")
        return cls(as_vectors(shop, pop.get("X")), scores, np.array(pop, object))

    @property
    def F(self) -> np.ndarray:
        """The objective values."""
        return self.scores[:, 1:]

    @property
    def evaluated(self) -> np.ndarray:
        """False for the rows that `padded` added. A user's infinite score has an `Individual`."""
        return (self.scores[:, 0] < np.inf) | self.individuals.astype(bool)

    def padded(self, X: np.ndarray) -> "Solutions":
        """These solutions, then the remaining rows of `X` with a score that loses to any other."""
        rest = X[len(self) :]
        worst = np.full((len(rest), self.scores.shape[1]), np.inf)
        return self.joined(Solutions(rest, worst, np.empty(len(rest), object)))

    def joined(self, other: "Solutions") -> "Solutions":
        """These solutions, then the others."""
        return Solutions(
            np.concatenate([self.X, other.X]),
            np.concatenate([self.scores, other.scores]),
            np.concatenate([self.individuals, other.individuals]),
        )

    def population(self, is_capped: bool = False) -> Population:
        """The solutions as pymoo sees them. A cap is the one constraint that the decoder scores."""
        for i in np.flatnonzero([individual is None for individual in self.individuals]):
            self.individuals[i] = Individual(
                X=self.X[i].copy(),
                F=self.F[i].copy(),
                G=self.scores[i, : int(is_capped)].copy(),
                CV=self.scores[i, :1].copy(),
                evaluated={"F", "G", "H"},
            )
        return self.individuals.copy().view(Population)

    def __len__(self) -> int:
        return len(self.X)

    def __getitem__(self, rows: Any) -> "Solutions":
        return Solutions(self.X[rows], self.scores[rows], self.individuals[rows])

    def __setitem__(self, rows: Any, other: "Solutions") -> None:
        self.X[rows], self.scores[rows] = other.X, other.scores
        self.individuals[rows] = other.individuals


def scores_of(model: Decoder, X: np.ndarray) -> np.ndarray:
    """The scores of valid vectors under the stock objectives, whose one constraint is a cap."""
    return model.scores(X)


@kernel
def decoded_scores(shop: Tables, X: np.ndarray) -> np.ndarray:
    """`scores_of` for a plain shop, inside other kernels."""
    F = decoder.evaluate(shop, X)
    scores = np.empty((len(X), 3))
    for row in range(len(X)):
        scores[row, 0], scores[row, 1], scores[row, 2] = 0.0, F[row, 0], F[row, 1]
    return scores
