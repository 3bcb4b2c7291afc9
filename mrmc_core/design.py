"""A design: everything that the transmitters choose."""

from dataclasses import dataclass

from . import checks
from .channels import Channels, check_scene
from .linalg import Complex
from .scenario import Scenario
from .shapes import check_shapes


@dataclass(frozen=True, eq=False)
class Design:
    """Precoders and radar code, in the units of `noise_power`."""

    p_ul: Complex  # (K, I, Nu, Du)
    p_dl: Complex  # (K, J, Mc, Dd)
    code: Complex  # (K, Mr)

    def to_dict(self) -> dict[str, Complex]:
        """Return the arrays by name."""
        return {"p_ul": self.p_ul, "p_dl": self.p_dl, "code": self.code}


def checked_design(scenario: Scenario, channels: Channels, design: Design) -> Design:
    """Return the design as finite complex arrays, or refuse whichever argument does not fit."""
    check_scene(scenario, channels)
    given = checks.instance("design", design, Design).to_dict()
    arrays = {name: checks.array(name, value, complex) for name, value in given.items()}
    check_shapes(scenario, arrays)
    return Design(**arrays)
