# Keeps what line() and findContours() need, which is a small part of imgproc.
list(FILTER OPENCV_MODULE_opencv_imgproc_SOURCES INCLUDE REGEX
     "/(contours_[a-z]+|drawing|hershey_fonts|opencl_kernels_imgproc|thresh)[.][ch]pp$")

# The copy outlives the checkout, as a cached build does.
configure_file("${CMAKE_CURRENT_LIST_DIR}/../absent_filters.cpp" "${CMAKE_BINARY_DIR}/absent_filters.cpp" COPYONLY)
list(APPEND OPENCV_MODULE_opencv_imgproc_SOURCES "${CMAKE_BINARY_DIR}/absent_filters.cpp")
