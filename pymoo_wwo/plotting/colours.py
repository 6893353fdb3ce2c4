"""The colours of the plots and of the page."""

import numpy as np
from matplotlib import colormaps

N_JOB_COLOURS = 40

COLOURS = {
    "processing": "#1f77b4",
    "idle": "#404040",
    "switching": "#e8a000",
    "off": "#a9c7de",
    "downtime": "#e6e6e6",
    "late": "#e00000",
    "now": "#0050d0",
    "deadline": "#000000",
    "price": "#b35900",
    "intensity": "#2e7d32",
    "fold": "#c8ced6",
    "link": "#222222",
    "machines": "#7fb2d8",
    "base load": "#c9c9c9",
    "solar": "#e8a000",
    "import": "#102a43",
    "export": "#4caf50",
    "cap": "#e00000",
    "billed peak": "#8e24aa",
}


def job_colours(n_jobs: int) -> np.ndarray:
    """An RGB colour for each job. They repeat after `N_JOB_COLOURS`."""
    paired = np.array(colormaps["tab20"](range(20)))
    shades = np.array(colormaps["tab20b"](range(20)))
    palette = np.vstack([paired[::2], paired[1::2], *(shades[i::4] for i in (0, 2, 1, 3))])
    return palette[np.arange(n_jobs) % N_JOB_COLOURS, :3]
