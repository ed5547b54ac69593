# The commands of ./run that check something.

run_ctest() { ctest --test-dir "$build/$1" --parallel "$(nproc)" --output-on-failure --no-tests=error "${@:2}"; }

need_test_venv() { need_venv "$1" -r "$root/tests/python/requirements.txt" "${@:2}"; }

run_pytest() { "$1/bin/pytest" -q -n "$(nproc)" --dist worksteal "${@:2}"; }

# build_tests MASKS [PIP_ARGUMENT...]: the C++ tests and the pip package. Downloads go on while the compiler works.
build_tests() {
    need_compiler libopencv-dev libgtest-dev git python3 python3-dev python3-venv
    need_test_venv "$build/venv" opencv-python-headless "${@:2}" &
    configure test "-DDILATED_CONTOURS_MASKS=$1"
    cmake --build "$build/test"
    wait $!
    install_package "$build/venv"
}

run_test() {
    local masks
    masks=$(masks_folder "${1:-}")
    build_tests "$masks"
    run_ctest test -LE exhaustive
    run_pytest "$build/venv" "$root/tests" "--masks=$masks" "--cpp-sample=$build/test/samples/compare_find_contours"
}

run_test_exhaustive() {
    local masks
    masks=$(masks_folder "${1:-}")
    need_packages imagej default-jdk-headless
    build_tests "$masks" supervision
    run_ctest test -L exhaustive
    run_pytest "$build/venv" "$root/tests" "--masks=$masks" --exhaustive -m exhaustive
}

run_sanitize() {
    local masks
    masks=$(masks_folder "${1:-}")
    need_compiler libopencv-dev libgtest-dev
    sanitize() {
        configure "$1" -DCMAKE_BUILD_TYPE=None "-DCMAKE_CXX_FLAGS=-O1 -g1 -fsanitize=$2 -fno-sanitize-recover=all" \
            "-DDILATED_CONTOURS_MASKS=$masks"
        cmake --build "$build/$1" --target dilated_contours_tests late_calls "${@:3}"
        run_ctest "$1" -L "$1"
    }
    # Long allocation traces and a large quarantine would take most of the time.
    ASAN_OPTIONS=${ASAN_OPTIONS:-malloc_context_size=4:quarantine_size_mb=8} sanitize sanitized address,undefined,float-cast-overflow allocations
    sanitize threaded thread
}

run_test_cv2() {
    local version masks
    version=$(full_opencv_version "${1:-5}")
    masks=$(masks_folder "${2:-}")
    build_cv2 "$version"
    local programs venv=$build/venv-cv2
    programs=$(opencv_build_folder "$version")/bin
    "$programs/opencv_test_dilated_contours" | tail -n 20
    "$programs/opencv_perf_dilated_contours" --perf_min_samples=1 --perf_force_samples=1 | tail -n 4

    need_test_venv "$venv"
    install_package "$venv" # for the exports
    "$venv/bin/pip" install -q --force-reinstall --no-deps "$cache/opencv-$version"/wheel/*.whl
    "$venv/bin/python" "$root/tests/python/check_cv2_stubs.py"
    # The masks are for the tests that trace; the exports of them do not depend on the route.
    run_pytest "$venv" --route=cv2 "--masks=$masks" -k 'not (test_exports and real)' "$root/tests/released" \
        "$root"/tests/python/test_{approx_contours,arrays,cv2_polygons,docs,exports,gates}.py \
        "$root"/tests/python/test_{independent_tools,samples,tracing,what_tools_give}.py
}

# Only the comments are checked: OpenCV's own documentation build has BibTeX to resolve the citation.
check_doxygen() {
    mkdir -p "$build/doxygen"
    doxygen - <<END
INPUT = "$root/modules/dilated_contours/include/opencv2" "$(pkg-config --variable=includedir opencv4)/opencv2/imgproc.hpp"
OUTPUT_DIRECTORY = "$build/doxygen"
WARN_LOGFILE = "$build/doxygen/warnings"
RECURSIVE = YES
GENERATE_LATEX = NO
HAVE_DOT = NO
USE_MATHJAX = YES
QUIET = YES
EXTRACT_ALL = YES
END
    if grep 'opencv2/dilated_contours' "$build/doxygen/warnings" | grep -v CITE_BIB_FILES; then
        fail "Doxygen has warnings"
    fi
}

# check_release_recipe VENV: the workflow cannot run here, but it must be valid and select wheels for each platform.
check_release_recipe() {
    say "The release's workflow"
    "$1/bin/check-jsonschema" --builtin-schema github-workflows .github/workflows/*.yml
    "$1/bin/zizmor" --offline --quiet .github/workflows
    local target
    for target in linux/x86_64 linux/aarch64 windows/AMD64 macos/arm64 macos/x86_64; do
        "$1/bin/cibuildwheel" --print-build-identifiers --platform "${target%/*}" --archs "${target#*/}" | grep . | xargs
    done
}

run_lint() {
    local venv=$build/venv-lint sources
    need_compiler libopencv-dev libgtest-dev libbenchmark-dev clang-format clang-tidy doxygen libclang-rt-dev
    need_venv "$venv" -r "$root/bench/requirements.txt" mypy nanobind ruff check-jsonschema cibuildwheel zizmor
    cd "$root"
    say "ruff and mypy"
    "$venv/bin/ruff" check .
    "$venv/bin/ruff" format --check .
    "$venv/bin/mypy"
    check_release_recipe "$venv"

    say "clang-format and Doxygen"
    mapfile -t sources < <(find bench cmake modules python samples tests -name '*.[ch]pp')
    clang-format --dry-run --Werror "${sources[@]}"
    check_doxygen

    say "clang-tidy"
    configure lint -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON \
        -DDILATED_CONTOURS_BENCHMARKS=ON -DDILATED_CONTOURS_PYTHON=ON \
        "-DPython_EXECUTABLE=$venv/bin/python"
    local errors=()
    [[ $strict == ON ]] && errors=('--warnings-as-errors=*')
    # perf/ needs OpenCV's ts module, whose headers exist only in OpenCV's source, and static_opencv/ its pinned release.
    printf '%s\n' "${sources[@]}" | grep '\.cpp$' | grep -v -e /perf/ -e /static_opencv/ |
        xargs -P "$(nproc)" -n 1 clang-tidy --quiet -p "$build/lint" "${errors[@]}" 2>&1 | sed '/ generated\.$/d'
}
