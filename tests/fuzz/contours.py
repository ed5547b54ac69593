"""The results of the tracing functions, damaged on their way to an export."""

import dilated_contours as dc
from choices import LABELS, damaged, refusals

RESULTS = [
    dc.dilatedLabelContoursPacked(LABELS),
    dc.dilatedLabelContoursPacked(LABELS, method=dc.CHAIN_APPROX_LOSSLESS, connectivity=8),
    dc.dilatedContoursPacked(LABELS, method=dc.CHAIN_APPROX_SIMPLE, connectivity=8, vertices=dc.CONTOUR_CORNERS),
]
EXPORTS = [dc.to_coco, dc.to_geojson, lambda result, split: dc.to_svg(result, LABELS.shape, split=split)]


def fuzz_contours(source):
    result = list(source.PickValueInList(RESULTS))
    for _ in range(source.ConsumeIntInRange(0, 6)):
        part = source.PickValueInList([0, 0, 0, *range(len(result))])
        result[part] = damaged(source, result[part])
    with refusals():
        source.PickValueInList(EXPORTS)(result, split=source.ConsumeBool())
