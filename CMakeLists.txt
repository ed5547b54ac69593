# The standalone build, against an installed OpenCV. To build inside OpenCV instead, point
# OPENCV_EXTRA_MODULES_PATH at modules/.
cmake_minimum_required(VERSION 3.18...3.31)
project(OpenCVDilatedContours VERSION 0.3.0 LANGUAGES CXX
        DESCRIPTION "Exact polygons from masks and label images, for OpenCV")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
if(is_top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The type of build" FORCE)
endif()

option(DILATED_CONTOURS_TESTS "Build the tests (needs GoogleTest)" ${is_top_level})
option(DILATED_CONTOURS_SAMPLES "Build the samples (needs OpenCV's imgcodecs)" ${is_top_level})
option(DILATED_CONTOURS_BENCHMARKS "Build the benchmarks (needs Google Benchmark)" OFF)
option(DILATED_CONTOURS_FUZZERS "Offer the targets for libFuzzer even without the tests (needs Clang)" OFF)
option(DILATED_CONTOURS_PYTHON "Build the extension of the pip package" OFF)
option(DILATED_CONTOURS_INSTALL "Install the library with the project" ${is_top_level})
option(DILATED_CONTOURS_WERROR "Treat compiler warnings as errors" OFF)
set(DILATED_CONTOURS_MASKS "" CACHE PATH "A folder of real masks to test on: binary/, labels/ and as-published/")

find_package(OpenCV QUIET COMPONENTS core imgproc)
if(NOT OpenCV_FOUND OR OpenCV_VERSION VERSION_LESS 4.5)
  message(FATAL_ERROR "OpenCV's development files (4.5 or later, with core and imgproc) were not found. "
                      "On Debian or Ubuntu, run: sudo apt-get install libopencv-dev\n"
                      "For an OpenCV in another place, set OpenCV_DIR to the folder of its OpenCVConfig.cmake.")
endif()

include(GNUInstallDirs)
include(cmake/Library.cmake)
if(DILATED_CONTOURS_INSTALL)
  include(cmake/Install.cmake)
endif()

if(DILATED_CONTOURS_SAMPLES)
  add_subdirectory(samples)
endif()
if(DILATED_CONTOURS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(DILATED_CONTOURS_TESTS OR DILATED_CONTOURS_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
if(DILATED_CONTOURS_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(DILATED_CONTOURS_PYTHON)
  add_subdirectory(python)
endif()
