# Builds for TARGET_TRIPLET against Debian's packages for it, unpacked in TARGET_ROOT, and runs the tests under qemu-user.
set(CMAKE_SYSTEM_NAME Linux)
string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR "${TARGET_TRIPLET}")
set(CMAKE_CXX_COMPILER ${TARGET_TRIPLET}-g++)
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi) # notes on how GCC 6 passed arguments on 32-bit ARM
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES TARGET_ROOT TARGET_TRIPLET)
set(CMAKE_FIND_ROOT_PATH "${TARGET_ROOT}")
set(CMAKE_LIBRARY_ARCHITECTURE ${TARGET_TRIPLET})
set(target_libraries "${TARGET_ROOT}/usr/lib/${TARGET_TRIPLET}")
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,--allow-shlib-undefined,-rpath-link,${target_libraries})
set(OpenCV_DIR "${CMAKE_CURRENT_LIST_DIR}" CACHE PATH "")

# Unpacking does not make the links through which Debian chooses a BLAS.
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-${CMAKE_SYSTEM_PROCESSOR} -L "${TARGET_ROOT}"
    -E "LD_LIBRARY_PATH=${target_libraries}:${target_libraries}/blas:${target_libraries}/lapack")
