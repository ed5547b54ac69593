# Debian's own package file insists on every module of OpenCV, and the tests need two.
file(GLOB core_library "${ARM64_ROOT}/usr/lib/aarch64-linux-gnu/libopencv_core.so.*.*.*")
string(REGEX MATCH "[0-9]+[.][0-9]+[.][0-9]+$" OpenCV_VERSION "${core_library}")
foreach(module core imgproc)
  add_library(opencv_${module} SHARED IMPORTED)
  set_target_properties(opencv_${module} PROPERTIES
    IMPORTED_LOCATION "${ARM64_ROOT}/usr/lib/aarch64-linux-gnu/libopencv_${module}.so"
    INTERFACE_INCLUDE_DIRECTORIES "${ARM64_ROOT}/usr/include/opencv4;${ARM64_ROOT}/usr/include/aarch64-linux-gnu/opencv4")
endforeach()
