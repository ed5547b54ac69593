# Debian's own package file insists on every module of OpenCV, and the tests need two.
file(GLOB core_library "${TARGET_ROOT}/usr/lib/${TARGET_TRIPLET}/libopencv_core.so.*.*.*")
string(REGEX MATCH "[0-9]+[.][0-9]+[.][0-9]+$" OpenCV_VERSION "${core_library}")
foreach(module core imgproc)
  add_library(opencv_${module} SHARED IMPORTED)
  set_target_properties(opencv_${module} PROPERTIES
    IMPORTED_LOCATION "${TARGET_ROOT}/usr/lib/${TARGET_TRIPLET}/libopencv_${module}.so"
    INTERFACE_INCLUDE_DIRECTORIES "${TARGET_ROOT}/usr/include/opencv4;${TARGET_ROOT}/usr/include/${TARGET_TRIPLET}/opencv4")
endforeach()
