"""The state in a pickle of Polygons. What is taken in must be safe to use."""

import pickle

import dilated_contours as dc
from choices import LABELS, damaged, refusals

STATES = [
    polygons.__getstate__()
    for polygons in (
        dc.polygonize(LABELS),
        dc.polygonize(LABELS, outline="corners", connectivity=8, split=False, transform=(2, 0, 10, 0, -2, 20)),
        dc.polygonize(LABELS * 0),
    )
]
USES = [
    repr,
    pickle.dumps,
    dc.Polygons.to_coco,
    dc.Polygons.to_svg,
    dc.Polygons.to_yolo,
    dc.Polygons._repr_svg_,
    lambda polygons: polygons.to_coco(rle=True),
    lambda polygons: polygons.__geo_interface__,
    lambda polygons: polygons[::-2].to_coco(),
]


def fuzz_pickled_state(source):
    state = dict(source.PickValueInList(STATES))
    names = ["points", "points", "points", *state]
    for _ in range(source.ConsumeIntInRange(0, 6)):
        name = source.PickValueInList(names)
        state[name] = damaged(source, state[name])
    if source.ConsumeIntInRange(0, 31) == 31:
        del state[source.PickValueInList(names)]
    polygons = dc.Polygons.__new__(dc.Polygons)
    with refusals():
        polygons.__setstate__(state)
        source.PickValueInList(USES)(polygons)
