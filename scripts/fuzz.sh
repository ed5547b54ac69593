# ./run fuzz: feeds our own parsers with generated input, under AddressSanitizer and UBSan.

# Each target, and how many inputs it gets in the short run.
declare -A fuzz_runs=([file_headers]=200000 [rle_text]=10000 [rle_counts]=10000 [open_strips]=20000 [pickled_state]=10000
    [contours]=5000)

# build_fuzzers VENV: leaves the C++ targets, and the pip package with a sanitized extension, in $build/fuzz.
build_fuzzers() {
    local flags=(-O1 -g1 -fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow -fno-sanitize-recover=all
        -fno-sanitize=function,vptr) # Atheris's runtime lacks these two
    need_compiler clang libclang-rt-dev libopencv-dev
    need_venv "$1" atheris nanobind numpy
    configure fuzz -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None "-DCMAKE_CXX_FLAGS=${flags[*]}" \
        -DDILATED_CONTOURS_PYTHON=ON -DDILATED_CONTOURS_TESTS=OFF -DDILATED_CONTOURS_SAMPLES=OFF \
        -DDILATED_CONTOURS_INSTALL=OFF -DDILATED_CONTOURS_FUZZERS=ON "-DPython_EXECUTABLE=$1/bin/python"
    cmake --build "$build/fuzz" --target _core file_headers open_strips
    rm -rf "$build/fuzz/dilated_contours"
    cp -r "$root/python/dilated_contours" "$build/fuzz/"
    cp "$build"/fuzz/python/_core*.so "$build/fuzz/dilated_contours/"
}

# start_fuzzer VENV TARGET LIBFUZZER_ARGUMENT...
start_fuzzer() {
    if [[ -f $root/tests/fuzz/$2.cpp ]]; then
        "$build/fuzz/tests/fuzz/$2" "${@:3}"
        return
    fi
    # The sanitizer must be loaded first, and must find C++'s runtime then. Python frees little when it exits.
    local runtime
    runtime="$("$1/bin/python" -c 'import atheris; print(atheris.path())')/asan_with_fuzzer.so"
    LD_PRELOAD="$runtime libstdc++.so.6" ASAN_OPTIONS=detect_leaks=0:malloc_context_size=4:quarantine_size_mb=16 \
        PYTHONPATH=$build/fuzz PYTHONHASHSEED=0 OPENBLAS_NUM_THREADS=1 "$1/bin/python" "$root/tests/fuzz/fuzz.py" "${@:2}"
}

run_fuzz() {
    local seconds=${1:-} targets=("${@:2}") target venv=$build/venv-fuzz found=$build/fuzz/found
    [[ $seconds =~ ^([1-9][0-9]*)?$ ]] || fail "'$seconds' is not a number of seconds"
    ((${#targets[@]})) || targets=("${!fuzz_runs[@]}")
    for target in "${targets[@]}"; do
        [[ -v fuzz_runs[$target] ]] || fail "'$target' is not one of: ${!fuzz_runs[*]}"
    done
    build_fuzzers "$venv"
    mkdir -p "$found"
    for target in "${targets[@]}"; do
        local log=$build/fuzz/$target.log length=(-seed=1 "-runs=${fuzz_runs[$target]}")
        if [[ -n $seconds ]]; then # a long run goes on from the inputs that earlier ones kept
            mkdir -p "$build/fuzz/corpus/$target"
            length=("-max_total_time=$seconds" "$build/fuzz/corpus/$target")
        fi
        say "Fuzzing $target"
        if ! start_fuzzer "$venv" "$target" -max_len=512 -len_control=0 -timeout=60 "-artifact_prefix=$found/$target-" \
            "${length[@]}" >"$log" 2>&1; then
            # Without the lines of progress, and the interpreter's deep frames.
            grep -Ev '^#[0-9]|^ +#([2-9][0-9]|[0-9]{3}) ' "$log" | tail -n 60 >&2
            fail "$target failed on an input that is now in $found; see $log"
        fi
        grep '^Done' "$log"
    done
}
