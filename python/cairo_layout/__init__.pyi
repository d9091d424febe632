"""Analog IC layout from a template and a sized netlist."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

__version__: str


class Error(Exception):
    """Its message is the diagnostics, as the command line prints them."""

    exit_status: int
    """1 if the design cannot be completed or fails a check; 2 for bad input."""
    evidence: dict[str, bytes]
    """After a failed check: the faulty GDSII and its marker database, by file name."""


class Text:
    """An input held in memory. The name is for messages."""

    def __init__(self, text: str, name: str = "(text)") -> None: ...


_Path: TypeAlias = str | PathLike[str]
_Input: TypeAlias = _Path | Text
_Parameters: TypeAlias = dict[str, Any]


class Pin:
    """A port's rectangle in an outline: its lower left corner and its size, in micrometres."""

    def __init__(self, port: str, layer: str, x: float, y: float, width: float, height: float) -> None: ...


class Outline:
    """A fixed size in micrometres, or a DEF file, and pins at given places."""

    def __init__(self, width: float = 0, height: float = 0, pins: Sequence[Pin] = (),
                 def_file: _Input | None = None) -> None: ...


class TinyTapeout:
    """An analog tile's DEF file. `connect` holds pairs of a port and a pin, and `info` is for info.yaml."""

    def __init__(self, def_file: _Input, *, connect: Sequence[tuple[str, str]] = (), project: str = "",
                 info: dict[str, str] | None = None) -> None: ...


class Net:
    @property
    def total_ff(self) -> float: ...
    @property
    def ground_ff(self) -> float: ...
    @property
    def coupling_ff(self) -> dict[str, float]: ...

    @property
    def max_ohms(self) -> float:
        """From its pin to its furthest terminal."""

    @property
    def field_error_percent(self) -> float | None:
        """Of the total, if the field solver gave it."""


class Transistor:
    @property
    def fingers(self) -> int: ...
    @property
    def w_um(self) -> float: ...
    @property
    def l_um(self) -> float: ...
    @property
    def ad_um2(self) -> float: ...
    @property
    def as_um2(self) -> float: ...
    @property
    def pd_um(self) -> float: ...
    @property
    def ps_um(self) -> float: ...


class Density:
    """A layer's emptiest and fullest window, and the process's limits, in percent. A window of 0 is the whole cell."""

    @property
    def layer(self) -> str: ...
    @property
    def window_um(self) -> float: ...
    @property
    def lowest(self) -> float: ...
    @property
    def highest(self) -> float: ...
    @property
    def least(self) -> float: ...
    @property
    def most(self) -> float: ...


class Page:
    """The viewer, which a notebook shows."""

    @property
    def html(self) -> str: ...

    @property
    def violations(self) -> str:
        """As diagnostics; empty if the layout is clean."""

    def write(self, path: _Path) -> None: ...
    def _repr_html_(self) -> str: ...


class Result:
    """One placed, routed and extracted layout. A notebook shows its picture."""

    @property
    def cell(self) -> str: ...
    @property
    def width_um(self) -> float: ...
    @property
    def height_um(self) -> float: ...
    @property
    def area_um2(self) -> float: ...
    @property
    def net_names(self) -> list[str]: ...
    @property
    def transistor_names(self) -> list[str]: ...
    @property
    def warnings(self) -> str: ...

    @property
    def tile_connections(self) -> list[tuple[str, str]]:
        """In a tile: each pin that leads to the circuit, with a port that it leads to."""

    def net(self, name: str) -> Net:
        """Inner nets are named like "X1/tail"."""

    def transistor(self, name: str) -> Transistor: ...
    def densities(self) -> list[Density]: ...
    def table(self) -> str: ...
    def report(self) -> dict[str, Any]: ...
    def svg(self) -> str: ...
    def view(self) -> Page: ...

    def spice(self, *, rc: bool = False, stress: bool = False) -> str:
        """The extracted netlist. `rc` adds resistances, and `stress` the models' layout parameters."""

    def write(self, folder: _Path, *, rc: bool = False, spef: bool = False, cif: bool = False,
              lef: bool = False, lyp: bool = False, ap: bool = False, cdl: bool = False, verilog: bool = False,
              liberty: bool = False, stress: bool = False) -> list[Path]:
        """Checks the masks, and then writes every file of `cairo layout`, or none."""

    def _repr_html_(self) -> str: ...


class Design:
    """A netlist, a template and a technology, read once. Any number of threads may use it.

    The template and the technology may be shipped names. With no template, one is drafted.
    """

    def __init__(self, netlist: _Input, template: _Input | None = None, *, tech: _Input, subckt: str = "",
                 aliases: dict[str, str] | None = None, models: dict[str, str] | None = None,
                 scale: float | None = None, width_per_finger: bool = False,
                 outline: Outline | None = None, substrate_net: str = "", deep_well_net: str = "",
                 tiny_tapeout: TinyTapeout | None = None) -> None: ...

    @property
    def template_text(self) -> str: ...

    def evaluate(self, sizes: dict[str, float] | None = None, *, parameters: _Parameters | None = None,
                 aspect: float | None = None, height: float | None = None, width: float | None = None,
                 keep_fingers: bool = False, refold: bool = False, label_nets: bool = False,
                 fill: bool = False, check_density: bool = False, accept_density: float | None = None,
                 field: bool = False, field_nets: Sequence[str] = (), field_error: float = 1.0,
                 field_samples: int = 50000000, corner: str = "") -> Result:
        """`sizes` holds netlist parameters or sizes such as "M1.w", in the netlist's units.

        `parameters` are the template's: flags, numbers, lists, or text as a template writes it, such as "2um".
        `height` and `width` are upper limits in micrometres.
        `field` solves all nets, and `field_nets` only those, to `field_error` per cent.
        """

    def view(self, sizes: dict[str, float] | None = None, *, parameters: _Parameters | None = None,
             aspect: float | None = None, height: float | None = None, width: float | None = None,
             keep_fingers: bool = False, refold: bool = False, shapes: int = 7) -> Page: ...

    def shape_curve(self, sizes: dict[str, float] | None = None, *,
                    parameters: _Parameters | None = None) -> list[tuple[float, float]]:
        """Widths and heights in micrometres, before wires round the edge."""
