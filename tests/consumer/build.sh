#!/usr/bin/env bash
# Usage: build.sh ROUTE LIBRARY_BUILD_FOLDER [PROJECT_FOLDER]
# Builds and runs the program of a project, by default this folder's, outside the checkout.
set -euo pipefail
route=$1
library_build=$2
here=$(cd "$(dirname "$0")" && pwd)
source "$here/../../scripts/common.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset CXXFLAGS CMAKE_BUILD_TYPE

options=("-DLIBRARY=$root")
case $route in
find_package | pkg_config)
    cmake --install "$library_build" --prefix "$work/first" >/dev/null
    mv "$work/first" "$work/moved"
    options=("-DCMAKE_PREFIX_PATH=$work/moved")
    ;;
fetch_content)
    snapshot_repository "$work/repository"
    options=("-DLIBRARY=$work/repository" -DBUILD_SHARED_LIBS=OFF)
    ;;
esac

if [[ $route == pkg_config ]]; then
    PKG_CONFIG_PATH=$(dirname "$(find "$work/moved" -name '*.pc')")
    export PKG_CONFIG_PATH
    read -ra flags <<<"$(pkg-config --cflags --libs opencv_dilated_contours)"
    "${CXX:-c++}" -std=c++11 -DCONSUMER_HAS_NO_FLAGS "$here/main.cpp" "${flags[@]}" -o "$work/consumer"
    LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. "$work/consumer"
else
    cmake -S "${3:-$here}" -B "$work/build" -G Ninja --no-warn-unused-cli "-DROUTE=$route" "${options[@]}"
    cmake --build "$work/build"
    "$work/build/consumer"
fi
