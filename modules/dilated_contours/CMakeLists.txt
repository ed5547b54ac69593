set(the_description "Dilated contours: exact polygons from masks and label images")

ocv_add_dispatched_file(trace/scan_kernels AVX2 AVX512_SKX)
ocv_add_dispatched_file(vertices/emit_kernels AVX2 AVX512_SKX)
ocv_define_module(dilated_contours opencv_core opencv_imgproc WRAP python)
ocv_include_directories("${CMAKE_CURRENT_LIST_DIR}/src")

# OpenCV 4 is C++11. The public header keeps to that; the sources and the tests do not.
foreach(target ${the_module} opencv_test_dilated_contours opencv_perf_dilated_contours)
  if(TARGET ${target})
    set_target_properties(${target} PROPERTIES CXX_STANDARD 17 CXX_STANDARD_REQUIRED ON)
  endif()
endforeach()
