# The tests with another compiler, for another processor, and with the oldest libraries.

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

# lower_bounds TABLE: the requirements in that table of pyproject.toml, each pinned to its lower bound.
lower_bounds() {
    sed -n "/^\[$1\]/,/^$/p" "$root/pyproject.toml" | grep -o '"[^"]*>=[^"]*"' | sed 's/"//g; s/\[.*\]//; s/>=/==/'
}

run_test_oldest() {
    local venv=$build/venv-oldest tools
    need_compiler libopencv-dev git python3
    "${PYTHON:-python3}" -c 'import sys; sys.exit(sys.version_info >= (3, 12))' ||
        fail "the oldest libraries have no wheels for $("${PYTHON:-python3}" -V); set PYTHON to a Python 3.10 or 3.11"
    mapfile -t tools < <(lower_bounds build-system)
    need_venv "$venv" "${tools[@]}"
    install_package "$venv"
    # Dask's lower bound needs a later NumPy than the package does.
    { lower_bounds project.optional-dependencies && echo 'numpy==1.24.*'; } >"$venv/constraints.txt"
    need_test_venv "$venv" opencv-python-headless -c "$venv/constraints.txt"
    run_pytest "$venv" "$root/tests"
}
