"""Add a biplot layer to a plot, and bind a plot's biplot layers to one fit when it is built."""

from __future__ import annotations

from typing import Any

import pandas as pd
from plotnine import coord_cartesian, coord_fixed, facet_null, facet_wrap
from plotnine.stats.stat import stat

from .._fit.fits import BiplotFits
from ._compat import AutoLabel, make_layer
from .arrows import geom_biplot_arrows
from .axes import geom_biplot_axes
from .frame import Frame, FrameOfBiplot
from .labels import geom_biplot_labels
from .layer import BiplotLayer
from .misuse import check_plot
from .points import geom_biplot_points
from .scene import Scene
from .settings import shared_options
from .stat import stat_biplot
from .study import Study

# What stat_biplot draws beside the rows' points. A part with no markers of its kind stays empty.
_DEFAULT_PARTS = (
    (geom_biplot_axes, "columns"),
    (geom_biplot_points, "columns"),
    (geom_biplot_arrows, "columns"),
    (geom_biplot_points, "others"),
    (geom_biplot_arrows, "others"),
    (geom_biplot_labels, "others"),
    (geom_biplot_labels, "columns"),
    (geom_biplot_labels, "rows"),
)
_STYLES = {"color", "fill", "shape"}
_MOST_COLORS = 12


def attach(plot: Any, part: Any) -> Any:
    """What `plot + part` does. Only options are stored; nothing is fitted yet."""
    layer = make_layer(part, BiplotLayer)
    layer.leads = isinstance(part, stat) and not any(getattr(x, "leads", 0) for x in plot.layers)
    plot.layers.append(layer)
    for name in ("x", "y", "caption"):  # claimed now, or annotate() would title the axes "x", "y"
        if getattr(plot.labels, name) is None:
            setattr(plot.labels, name, AutoLabel(""))
    coord = plot.coordinates
    if type(coord) is coord_cartesian and vars(coord) == vars(coord_cartesian()):
        plot.coordinates = coord_fixed()
    if isinstance(plot.data, BiplotFits) and isinstance(plot.facet, facet_null):
        facet_wrap(plot.data._by).__radd__(plot)
    return plot


def link(plot: Any) -> None:
    """Run by the first biplot layer of a build, while plotnine walks the list of layers.

    Layers are only inserted after that first one, so the walk reaches them.
    """
    plot.layers[:] = [x for x in plot.layers if not getattr(x, "automatic", False)]
    first = next(i for i, x in enumerate(plot.layers) if isinstance(x, BiplotLayer))
    layers = [x for x in plot.layers if isinstance(x.stat, stat_biplot)]
    for layer in layers:
        layer.__class__ = BiplotLayer  # geom_point(stat="biplot") and the like
    layers.sort(key=lambda layer: not layer.leads)
    scene = _scene(plot, layers)

    frame = _automatic(Frame(), FrameOfBiplot, "frame")
    parts = [
        _automatic(geom(), BiplotLayer, side) for geom, side in _DEFAULT_PARTS if layers[0].leads
    ]
    place = max(first, plot.layers.index(layers[0])) + 1
    plot.layers[place:place] = parts
    plot.layers.append(frame)
    scene.layers = [*layers, *parts, frame]
    for layer in scene.layers:
        layer.scene = scene
    check_plot(scene)
    for layer in plot.layers[:first]:  # set up already, as ordinary layers
        if isinstance(layer, BiplotLayer):
            layer.mapping = layer.options["mapping"]
            layer.data = layer.prepared()


def _automatic(geom: Any, cls: type[BiplotLayer], scope: str) -> BiplotLayer:
    layer = make_layer(geom, cls)
    layer.automatic, layer.scope = True, scope
    return layer


def _scene(plot: Any, layers: list[BiplotLayer]) -> Scene:
    led = layers[0].leads
    names = ["stat_biplot" if x.leads else type(x.geom).__name__ for x in layers]
    options = shared_options([(n, x.options) for n, x in zip(names, layers, strict=True)], led)
    inherited = plot.mapping if not led or layers[0].options.get("inherit_aes", True) else {}
    mapping = {**inherited, **(layers[0].options["mapping"] if led else {})}
    mappings = [mapping, *(x.options["mapping"] for x in layers if x.side == "rows")]
    # Without a stat_biplot, a layer's data= is the table only where the plot has none.
    owners = layers[:1] if led else layers if plot.data is None else []
    owner = next((x for x in owners if x.options["data"] is not None), None)
    data = plot.data if owner is None else owner.source(plot)
    scene = Scene(plot, Study(data, options, mappings, plot), options, mapping)
    if led and not any(
        _STYLES & {*x.options["mapping"], *x.geom.aes_params} for x in _rows(layers)
    ):
        _color_groups(scene)
    scene.table = None if owner is None else owner.options["data"]
    return scene


def _rows(layers: list[BiplotLayer]) -> list[BiplotLayer]:
    return [x for x in layers if x.side == "rows" and (x.part == "points" or x.is_stock)]


def _color_groups(scene: Scene) -> None:
    """Colour the rows by the method's groups, unless the user has styled them."""
    study = scene.study
    method = study.ready[0].method if study.plan is None else study.plan.options.method
    groups = [name for name, part in method.roles().items() if part == "groups"]
    if not groups or _STYLES & set(scene.mapping):
        return
    if any("color" in (x.geom.mapping or {}) for x in scene.plot.layers):
        return  # a plot has one colour scale, and it is taken
    column = pd.Categorical(study.source.frame[groups[0]]).remove_unused_categories()
    if len(column.categories) <= _MOST_COLORS:
        scene.mapping = {**scene.mapping, "color": column}
        if scene.plot.labels.color is None:
            scene.plot.labels.color = str(groups[0])
