"""As much of a sweep as one figure can show."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from assortsim.plots.style import describe, number_text, symbol_of, values_of


@dataclass
class Selection:
    rows: pd.DataFrame
    by: list[str]
    remark: str


def select(frame: pd.DataFrame, columns: Sequence[str], most: Sequence[int]) -> Selection:
    """Keeps the two columns with the most values, thinned alike for all curves, and fixes the others."""
    varying = sorted(
        (column for column in columns if frame[column].nunique() > 1),
        key=lambda column: -frame[column].nunique(),
    )
    remarks = []
    for column in varying[len(most) :]:
        values = values_of(frame[column])
        frame = frame[frame[column] == values[len(values) // 2]]
        remarks.append(f" At {describe([column], [values[len(values) // 2]])}.")
    for column, limit in zip(varying, most, strict=False):
        values = values_of(frame[column])
        if len(values) > limit:
            kept = [values[round(place)] for place in np.linspace(0, len(values) - 1, limit)]
            frame = frame[frame[column].isin(kept)]
            shown = ", ".join(map(number_text, kept))
            remarks.append(f" Of {len(values)} values of {symbol_of(column)}, these are shown: {shown}.")
    return Selection(frame, varying[: len(most)], "".join(remarks))
