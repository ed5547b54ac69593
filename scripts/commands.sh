# The commands of ./run that make something.

run_demo() {
    need_compiler libopencv-dev
    configure demo -DDILATED_CONTOURS_TESTS=OFF
    cmake --build "$build/demo" >&2
    "$build/demo/samples/compare_find_contours" "$@"
}

run_cv2() {
    local version
    version=$(full_opencv_version "${1:-5}")
    build_cv2 "$version"
}

# The system's OpenCV would bring OpenGL and X11, which a wheel may not bundle, so this links a static one.
run_wheel() {
    need_opencv "$newest_opencv4"
    local tools=$build/venv-wheel work=$build/wheel
    need_venv "$tools" auditwheel patchelf
    rm -rf "$work"
    say "Building the wheel"
    "$tools/bin/pip" wheel -q --no-deps --wheel-dir "$work/plain" "$root" \
        "--config-settings=cmake.define.OpenCV_DIR=$(opencv_build_folder "$newest_opencv4")" \
        "--config-settings=cmake.define.DILATED_CONTOURS_OPENCV_LICENSE=$cache/opencv-$newest_opencv4/source/LICENSE-3RD-PARTY.txt"
    PATH=$tools/bin:$PATH auditwheel repair --wheel-dir "$work" "$work"/plain/*.whl 2>"$work/log" || fail "$(cat "$work/log")"
    mkdir -p "$root/dist"
    cp "$work"/*.whl "$root/dist/"
    say "Built dist/$(basename "$work"/*.whl)"
}

# install_package VENV [PIP_ARGUMENT...]: installs the pip package from the checkout, compiling only what changed since the last time.
install_package() {
    need_compiler libopencv-dev
    need_venv "$1" nanobind numpy scikit-build-core
    say "Installing the pip package in $1"
    "$1/bin/pip" install -q --no-build-isolation --force-reinstall --no-deps "$root" \
        "--config-settings=build-dir=$1/build" "--config-settings=cmake.define.DILATED_CONTOURS_WERROR=$strict" "${@:2}"
}
