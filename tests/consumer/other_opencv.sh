#!/usr/bin/env bash
# Usage: other_opencv.sh LIBRARY_BUILD_FOLDER OPENCV_MAJOR OPENCV_MINOR
# The installed library must refuse a project that has the next minor release of OpenCV.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install "$1" --prefix "$work/library" >/dev/null

# is_accepted VERSION: by CMake and by pkg-config, given packages of OpenCV that hold only that number.
is_accepted() {
    local opencv=$work/$1
    mkdir -p "$opencv"
    printf 'add_library(opencv_%s INTERFACE IMPORTED)\n' core imgproc >"$opencv/OpenCVConfig.cmake"
    printf 'set(PACKAGE_VERSION %s)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\n' "$1" >"$opencv/OpenCVConfigVersion.cmake"
    printf 'Name: OpenCV\nDescription: none\nVersion: %s\n' "$1" >"$opencv/opencv${1%%.*}.pc"
    cmake -S "$(dirname "$0")" -B "$opencv/build" -DROUTE=find_package "-DOpenCV_DIR=$opencv" \
        "-DCMAKE_PREFIX_PATH=$work/library" >"$work/log" 2>&1 && printf cmake,
    PKG_CONFIG_LIBDIR=$opencv:$(dirname "$(find "$work/library" -name '*.pc')") PKG_CONFIG_PATH= \
        pkg-config --exists opencv_dilated_contours && printf pkg-config
}

[[ $(is_accepted "$2.$3.9") == cmake,pkg-config ]]
[[ -z $(is_accepted "$2.$(($3 + 1)).0") ]]
grep 'built against OpenCV' "$work/log"
