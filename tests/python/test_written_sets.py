"""What dc.write makes of classes, of many images, and of photos of another size."""

import json
from pathlib import Path

import dilated_contours as dc
import numpy as np
import pycocotools.coco
import pytest
import yaml
from PIL import Image
from support import from_text, patchy_labels

pytestmark = [
    pytest.mark.usefixtures("in_empty_folder"),
    pytest.mark.filterwarnings("error::dilated_contours.InputWarning"),
]

LABELS = from_text("111.2.2/1.1..../111..33")
POLYGONS = dc.polygonize(LABELS)
CLASSES = {0: "_background_", 3: 'no: "🐈"\u2028', 1: "true", 2: "Void", 9: "absent"}
NAMES = [CLASSES[3], "true", "absent"]


def test_coco_gets_named_categories():
    dc.write({"a.jpg": POLYGONS, "empty.jpg": POLYGONS[:0]}, "a.json", classes=CLASSES)
    dataset = pycocotools.coco.COCO("a.json")
    assert {one["id"]: one["name"] for one in dataset.cats.values()} == {label: CLASSES[label] for label in (1, 3, 9)}
    assert [one["file_name"] for one in dataset.imgs.values()] == ["a.jpg", "empty.jpg"]
    assert [(one["category_id"], one["area"]) for one in dataset.anns.values()] == [(1, 8), (3, 2)]


def test_labels_of_one_name_are_one_class():
    for suffix in "json", "txt", "csv":
        POLYGONS.write(f"a.{suffix}", classes=["background", "cat", "dog", "cat"])
    assert [one["category_id"] for one in json.loads(Path("a.json").read_text())["annotations"]] == [1, 2, 2, 1]
    assert [line[0] for line in Path("a.txt").read_text().splitlines()] == list("0110")
    assert [line.split(",")[2] for line in Path("a.csv").read_text().splitlines()[:3]] == ["name", '"cat"', '"dog"']


def test_a_label_that_is_not_listed_names_its_image():
    with pytest.raises(ValueError, match=r"b\.jpg has the label 3, which classes"):
        dc.write({"a.jpg": POLYGONS[:1], "b.jpg": POLYGONS}, "a.json", classes={1: "cat", 2: "dog"})


@pytest.mark.parametrize(
    ("folder", "images", "train", "val"),
    [
        ("set/labels", ["train/a.jpg", "valid/b.jpg"], "set/images/train", "set/images/valid"),
        ("set/labels/train", ["a.jpg"], "set/images/train", "set/images/train"),
        ("set/all", ["a.jpg"], "set/all", "set/all"),
    ],
)
def test_yolo_gets_classes_from_0_and_a_data_yaml_that_leads_to_the_photos(folder, images, train, val):
    Path(folder).parent.mkdir(parents=True)
    dc.write(dict.fromkeys(images, POLYGONS), folder, format="yolo", classes=CLASSES)
    data = yaml.safe_load(Path(folder, "data.yaml").read_text("utf-8"))
    assert data["names"] == dict(enumerate(NAMES))
    assert [Path(folder, data[key]).resolve() for key in ("train", "val")] == [
        Path(one).resolve() for one in (train, val)
    ]
    assert [line[0] for line in Path(folder, images[0]).with_suffix(".txt").read_text().splitlines()] == ["1", "0"]


@pytest.mark.parametrize("rle", [False, True])
def test_coco_is_scaled_to_the_photo(rle):
    dc.write([("a.jpg", dc.polygonize(LABELS, outline="corners"), (6, 21, 3))], "a.json", rle=rle)
    dataset = pycocotools.coco.COCO("a.json")
    assert dataset.imgs[1] == {"id": 1, "file_name": "a.jpg", "height": 6, "width": 21}
    masks = [dataset.annToMask(one) * one["category_id"] for one in dataset.anns.values()]
    assert np.array_equal(sum(masks), LABELS.repeat(2, 0).repeat(3, 1))
    assert (dataset.anns[4]["area"], dataset.anns[4]["bbox"]) == (12, [15, 4, 6, 2])


@pytest.mark.parametrize("rle", [False, True])
def test_a_coco_file_has_the_annotations_of_to_coco(rle):
    images = {
        f"{index}.png": dc.polygonize(one.repeat(5, 0), split=False) for index, one in enumerate(patchy_labels(30))
    }
    dc.write(images, "a.json", rle=rle)
    expected = [(image, one) for image, polygons in enumerate(images.values(), 1) for one in polygons.to_coco(rle)]
    for number, (image, one) in enumerate(expected, 1):
        one.update(id=number, image_id=image, category_id=one.pop("label"))
    assert json.loads(Path("a.json").read_text())["annotations"] == [one for _, one in expected]


@pytest.mark.parametrize("width", [641, 4096, 40_960, 99_991])
def test_yolo_has_ten_digits_as_printf_rounds_them(width):
    row = np.arange(width)[np.newaxis] % 2
    numbers = [word for line in dc.polygonize(row).to_yolo() for word in line.split()[1::2]]
    assert numbers == [f"{(x + step) / width:.10g}" for x in range(1, width, 2) for step in (0, 0.5, 1, 0.5)]


@pytest.mark.exhaustive
def test_supervision_reads_the_names(pytestconfig):
    if not pytestconfig.getoption("exhaustive"):
        pytest.skip("needs --exhaustive")
    from supervision import DetectionDataset

    Path("images").mkdir()
    Image.new("RGB", (70, 30)).save("images/a.jpg")
    dc.write([("a.jpg", POLYGONS, (30, 70))], "labels", format="yolo", classes=CLASSES)
    dc.write([("a.jpg", POLYGONS, (30, 70))], "a.json", classes=CLASSES)
    for dataset in (
        DetectionDataset.from_yolo("images", "labels", "labels/data.yaml"),
        DetectionDataset.from_coco("images", "a.json"),
    ):
        found = dataset[0][2]
        assert [dataset.classes[number] for number in found.class_id] == ["true", CLASSES[3]]
        assert found.xyxy.round().tolist() == [[0, 0, 30, 30], [50, 20, 70, 30]]
