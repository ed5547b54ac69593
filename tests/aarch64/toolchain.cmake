# Builds for aarch64 against Debian's arm64 packages, unpacked in ARM64_ROOT, and runs the tests under qemu-user.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES ARM64_ROOT)
set(CMAKE_FIND_ROOT_PATH "${ARM64_ROOT}")
set(CMAKE_LIBRARY_ARCHITECTURE aarch64-linux-gnu)
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,--allow-shlib-undefined,-rpath-link,${ARM64_ROOT}/usr/lib/aarch64-linux-gnu)
set(OpenCV_DIR "${CMAKE_CURRENT_LIST_DIR}" CACHE PATH "")

# Unpacking does not make the links through which Debian chooses a BLAS.
set(arm64_libraries "${ARM64_ROOT}/usr/lib/aarch64-linux-gnu")
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L "${ARM64_ROOT}"
    -E "LD_LIBRARY_PATH=${arm64_libraries}:${arm64_libraries}/blas:${arm64_libraries}/lapack")
