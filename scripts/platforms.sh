# The C++ tests with another compiler, and for another processor.

run_test_clang() {
    local masks
    masks=$(masks_folder "${1:-}")
    need_compiler clang libopencv-dev libgtest-dev
    configure clang -DCMAKE_CXX_COMPILER=clang++ -DDILATED_CONTOURS_INSTALL=OFF "-DDILATED_CONTOURS_MASKS=$masks"
    cmake --build "$build/clang"
    run_ctest clang -LE exhaustive
}

# need_arm64_root FOLDER: unpacks Debian's arm64 packages there. The system's own package lists are left alone.
need_arm64_root() {
    [[ -d $1 ]] && return
    say "Unpacking OpenCV and GoogleTest for arm64"
    local work=$1.partial package
    rm -rf "$work"
    mkdir -p "$work"/{lists/partial,archives/partial,root}
    : >"$work/status"
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "APT::Sandbox::User=$(id -un)"
        -o Debug::NoLocking=1 -o "Dir::State=$work" -o "Dir::State::status=$work/status" -o "Dir::Cache=$work")
    "${apt[@]}" update
    "${apt[@]}" install -y --download-only --no-install-recommends libopencv-imgproc-dev libgtest-dev libblas3 liblapack3
    for package in "$work"/archives/*.deb; do
        # The cross compiler has its own headers of the C library.
        [[ $package == */@(libc6|linux-libc)-dev_* ]] || dpkg-deb -x "$package" "$work/root"
    done
    mv "$work/root" "$1"
    rm -rf "$work"
}

run_test_aarch64() {
    need_compiler g++-aarch64-linux-gnu qemu-user
    need_arm64_root "$cache/arm64"
    configure aarch64 "-DCMAKE_TOOLCHAIN_FILE=$root/tests/aarch64/toolchain.cmake" "-DARM64_ROOT=$cache/arm64" \
        -DDILATED_CONTOURS_INSTALL=OFF -DDILATED_CONTOURS_SAMPLES=OFF
    cmake --build "$build/aarch64" --target dilated_contours_tests late_calls
    run_ctest aarch64 -L emulated
}
