# Builds OpenCV with this module inside, from the source distribution of opencv-python-headless.

# Everything that would be downloaded while configuring, or that the short module list does not use.
opencv_features_off=(1394 ADE AVIF EIGEN FFMPEG FLATBUFFERS GSTREAMER HARFBUZZ IPP ITT JASPER JPEG JPEGXL KLEIDICV LAPACK
    OPENCL OPENEXR OPENJPEG PROTOBUF TIFF UNIFONT V4L VA VA_INTEL VTK WEBP)

# full_opencv_version VERSION: 4 and 5 stand for the newest checked release of that series.
full_opencv_version() {
    case $1 in
    4) echo "$newest_opencv4" ;;
    5) echo "$newest_opencv5" ;;
    *)
        [[ $1 =~ ^[0-9]+(\.[0-9]+){3}$ ]] ||
            fail "'$1' is not 4, 5 or a version of opencv-python-headless such as $newest_opencv4"
        echo "$1"
        ;;
    esac
}

opencv_build_folder() { echo "$cache/opencv-$1"/source/_skbuild/*/cmake-build; }

# OpenCV gives up on type stubs, and then on the wheel, when they mention something that is not in the build.
tolerate_missing_modules() {
    [[ -d $1 ]] || return 0
    sed -i 's/^        \(refine_symbol(root, .*)\)$/        with __import__("contextlib").suppress(Exception): \1/' \
        "$1/api_refinement.py"
    sed -i '/AliasTypeNode.class_(".*", "Feature2D",$/,+1d' "$1/predefined_types.py"
}

fetch_opencv_source() {
    local version=$1 work=$cache/opencv-$1
    [[ -d $work/source ]] && return
    say "Fetching the source of opencv-python-headless $version"
    rm -rf "$work/unpacking"
    mkdir -p "$work/unpacking"
    "$cache/cv2-builder/bin/pip" download -q --no-deps --no-build-isolation \
        --no-binary opencv-python-headless --dest "$work" "opencv-python-headless==$version"
    tar -xf "$work"/*.tar.gz -C "$work/unpacking" --strip-components=1
    rm "$work"/*.tar.gz

    # Without their folders, the other modules' test programs stay out of the build.
    rm -rf "$work"/unpacking/opencv/modules/{core,flann,geometry,highgui,imgcodecs,imgproc,videoio}/{test,perf}
    tolerate_missing_modules "$work/unpacking/opencv/modules/python/src2/typing_stubs_generation"
    mv "$work/unpacking" "$work/source"
}

# build_cv2 FULL_VERSION: leaves the wheel in dist/ and OpenCV's build in the cache.
build_cv2() {
    local version=$1 work=$cache/opencv-$1 feature
    need_compiler
    # The setup.py of OpenCV 4 uses parts of scikit-build that 1.0 removed.
    need_venv "$cache/cv2-builder" 'scikit-build<1' 'numpy>=2' packaging setuptools wheel
    fetch_opencv_source "$version"

    # CMAKE_ARGS is split at spaces, so the checkout's path reaches CMake through a link.
    ln -sfn "$root/modules" "$work/modules"
    local arguments=("-DOPENCV_EXTRA_MODULES_PATH=$work/modules" "-DBUILD_LIST=dilated_contours,python3,ts"
        -DBUILD_TESTS=ON -DBUILD_PERF_TESTS=ON -DBUILD_OPENEXR=OFF -DBUILD_PNG=ON -DBUILD_ZLIB=ON
        -DPYTHON3_LIMITED_API=ON)
    # Each further instruction set adds a tenth to the build, and the module has kernels for these two.
    [[ $(uname -m) == x86_64 ]] && arguments+=(-DCPU_DISPATCH=AVX2,AVX512_SKX)
    for feature in "${opencv_features_off[@]}"; do
        arguments+=("-DWITH_$feature=OFF")
    done

    # Configure afresh: CMake remembers tools that may since have been removed, and OpenCV lists sources only while
    # configuring. Objects whose commands stay the same are kept.
    local previous fingerprint
    previous=$(opencv_build_folder "$version")
    rm -f "$previous/CMakeCache.txt"

    # Timestamps say nothing once the link points to another checkout.
    fingerprint=$(cd "$root/modules" && find . -type f -print0 | sort -z | xargs -0 cat | cksum)
    if [[ -d $previous && $fingerprint != "$(cat "$work/fingerprint" 2>/dev/null)" ]]; then
        find "$previous" \( -path "*/modules/dilated_contours/*.o" -o -name cv2.cpp.o -o -name pyopencv_generated_funcs.h \) -delete
    fi

    say "Building OpenCV $version with the module (the first time takes minutes; log: $work/build.log)"
    rm -rf "$work/wheel" "$work/fingerprint"
    if ! ENABLE_HEADLESS=1 CMAKE_ARGS="${arguments[*]}" CMAKE_BUILD_PARALLEL_LEVEL=$(nproc) \
        "$cache/cv2-builder/bin/pip" wheel -v --no-deps --no-build-isolation --wheel-dir "$work/wheel" "$work/source" \
        >"$work/build.log" 2>&1; then
        tail -n 60 "$work/build.log" >&2
        fail "building OpenCV $version failed; see $work/build.log"
    fi
    echo "$fingerprint" >"$work/fingerprint"
    mkdir -p "$root/dist"
    cp "$work"/wheel/*.whl "$root/dist/"
    say "Built dist/$(basename "$work"/wheel/*.whl)"
}

# need_opencv FULL_VERSION: as build_cv2, for callers that want only OpenCV's own libraries.
need_opencv() { [[ -f $cache/opencv-$1/fingerprint ]] || build_cv2 "$1"; }
