# ./run test-windows: the wheel for Windows, in a CPython for Windows under Wine.

wine_folder=$cache/wine

# in_wine PROGRAM ARGUMENT...: Wine must not fetch its .NET and browser, add to the desktop's menus, or wait in a debugger.
in_wine() {
    env -u DISPLAY -u PYTHONPATH LC_ALL=C.UTF-8 WINEPREFIX="$wine_folder/prefix" WINEPATH='C:\python' WINEDEBUG=-all \
        WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe=' wine "$@"
}

# Under Wine, Python cannot start with a plain file for one of its streams, so it gets pipes.
windows_python() { { : | in_wine 'C:\python\python.exe' "$@" 2>&1 >&3 | cat >&2; } 3>&1 | cat; }

# need_windows_python PYTHON: installs it with the tests' libraries. PYTHON, of this machine, does the downloading.
need_windows_python() {
    local home=$wine_folder/prefix/drive_c/python work=$wine_folder/unpacking
    local lists=("$root/tests/python/requirements.txt" "$root/scripts/windows/"{requirements,python}.txt)
    need_packages wine wine64
    [[ $(cat "${lists[@]}") == "$(cat "$home/requirements" 2>/dev/null)" ]] && return
    say "Installing Python for Windows under Wine, with the libraries of the tests"
    rm -rf "$home" "$work"
    "$1" "$root/cmake/static_opencv/fetch.py" "${lists[2]}" "$work"
    tar -xf "$work"/*.tar.gz -C "$work" --strip-components=3
    "$1" -m zipfile -e "$work/data.zip" "$work"
    in_wine wineboot --init
    in_wine winecfg -v win10
    mv "$work/cp313" "$home"
    rm -rf "$work" "$home/DLLs/_wmi.pyd" # platform.uname() hangs in it under Wine 8
    "$1" -m pip install -q --no-compile --upgrade --platform win_amd64 --python-version 3.13 --only-binary :all: \
        --target "$home/Lib/site-packages" -r "${lists[0]}" -r "${lists[1]}"
    cat "${lists[@]}" >"$home/requirements"
}

run_test_windows() {
    build_windows_wheel
    need_windows_python "$wheel_tools/bin/python"
    say "Testing $(basename "$wheel") under Wine"
    windows_python -m pip install -q --no-index --no-deps --force-reinstall --no-warn-script-location "Z:$wheel"
    expect_native_results windows_python
    # The checkout is on drive Z: and the temporary files are on C:.
    cd "$root"
    windows_python -m pytest -q -rfEs -n "$(nproc)" -p no:cacheprovider -p tests.python.under_wine "$@"
}
