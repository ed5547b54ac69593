# Builds a static core and imgproc for the pip package, where no OpenCV is installed and for self-contained wheels.
# static_opencv/ has the pinned source's name, the program that fetches it, and the settings of its build.

set(static_opencv_recipe "${CMAKE_CURRENT_LIST_DIR}/static_opencv")
file(READ "${static_opencv_recipe}/source.txt" pin)
string(REGEX MATCH "==([0-9.]+) --hash=sha256:([0-9a-f]+)" pin "${pin}")
set(static_opencv_version ${CMAKE_MATCH_1})
set(static_opencv_hash ${CMAKE_MATCH_2})
set(static_opencv_name opencv_python_headless-${static_opencv_version})

# pip can pass a setting either way: -C cmake.define.NAME=..., or in the environment.
foreach(name DILATED_CONTOURS_OPENCV_ARCHIVE DILATED_CONTOURS_CACHE)
  if(NOT ${name})
    set(${name} "$ENV{${name}}")
  endif()
  string(REPLACE "\\" "/" ${name} "${${name}}")
endforeach()

# pip shows a build's output only with -v, and a silent wait of minutes looks like a hang.
function(dilated_contours_announce text)
  message(STATUS "${text}")
  execute_process(
    COMMAND "${Python_EXECUTABLE}" -c
            "import os, sys; print('\\n' + sys.argv[1], file=open('CON' if os.name == 'nt' else '/dev/tty', 'w'))" "${text}"
    ERROR_QUIET)
endfunction()

# Sets `archive` to the user's copy of the source, or to one in `folder`, which is fetched if need be.
function(dilated_contours_find_opencv_archive folder)
  set(archive "${folder}/${static_opencv_name}.tar.gz")
  string(CONCAT advice "Set DILATED_CONTOURS_OPENCV_ARCHIVE to the full path of ${static_opencv_name}.tar.gz, the source "
                       "distribution of opencv-python-headless ${static_opencv_version} on PyPI.")
  if(DILATED_CONTOURS_OPENCV_ARCHIVE)
    set(archive "${DILATED_CONTOURS_OPENCV_ARCHIVE}")
    if(NOT IS_ABSOLUTE "${archive}" OR NOT EXISTS "${archive}" OR IS_DIRECTORY "${archive}")
      message(FATAL_ERROR "'${archive}' is not the full path of a file. ${advice}")
    endif()
  elseif(NOT EXISTS "${archive}")
    dilated_contours_announce("dilated-contours: fetching ${static_opencv_name}.tar.gz (96 MB) for OpenCV's source.")
    # Without the PYTHONPATH of an isolated build, the program finds the pip that started it.
    execute_process(
      COMMAND "${CMAKE_COMMAND}" -E env --unset=PYTHONPATH --unset=PYTHONNOUSERSITE
              "${Python_EXECUTABLE}" "${static_opencv_recipe}/fetch.py" "${static_opencv_recipe}/source.txt" "${folder}"
      RESULT_VARIABLE failed)
    if(failed)
      message(FATAL_ERROR "OpenCV's source could not be fetched. An index must be named in pip's configuration or in "
                          "PIP_INDEX_URL, since a build cannot see pip's command line.\nWithout a network: ${advice}")
    endif()
  endif()
  file(SHA256 "${archive}" hash)
  if(NOT hash STREQUAL static_opencv_hash)
    message(FATAL_ERROR "'${archive}' has the SHA-256 ${hash}, not ${static_opencv_hash}. ${advice}")
  endif()
  set(archive "${archive}" PARENT_SCOPE)
endfunction()

function(dilated_contours_unpack_opencv folder source)
  file(LOCK "${folder}" DIRECTORY GUARD FUNCTION)
  if(EXISTS "${source}")
    return()
  endif()
  dilated_contours_find_opencv_archive("${folder}")
  set(parts CMakeLists.txt COPYRIGHT LICENSE 3rdparty/zlib cmake data/CMakeLists.txt doc/CMakeLists.txt
      doc/LICENSE_BSD.txt include modules/core modules/imgproc)
  list(TRANSFORM parts PREPEND "${static_opencv_name}/opencv/")
  file(ARCHIVE_EXTRACT INPUT "${archive}" DESTINATION "${folder}" PATTERNS ${parts})
  file(RENAME "${folder}/${static_opencv_name}/opencv" "${source}")
  file(REMOVE_RECURSE "${folder}/${static_opencv_name}")
endfunction()

# Sets `settings` to the arguments that make OpenCV's build use this one's compiler and target.
function(dilated_contours_toolchain_settings)
  set(settings -G "${CMAKE_GENERATOR}" -DCMAKE_BUILD_TYPE=Release)
  foreach(name GENERATOR_PLATFORM GENERATOR_TOOLSET TOOLCHAIN_FILE OSX_ARCHITECTURES OSX_DEPLOYMENT_TARGET OSX_SYSROOT)
    if(CMAKE_${name})
      list(LENGTH CMAKE_${name} count)
      if(count GREATER 1)
        message(FATAL_ERROR "OpenCV builds for one target at a time, and CMAKE_${name} is '${CMAKE_${name}}'.")
      endif()
      list(APPEND settings "-DCMAKE_${name}=${CMAKE_${name}}")
    endif()
  endforeach()
  if(NOT CMAKE_GENERATOR MATCHES "Visual Studio|Xcode")
    list(APPEND settings "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}" "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}")
  endif()
  set(settings "${settings}" PARENT_SCOPE)
endfunction()

# Runs CMake. Its output is shown only if it fails.
function(dilated_contours_run_cmake)
  execute_process(COMMAND "${CMAKE_COMMAND}" ${ARGN} RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(failed)
    message(NOTICE "${log}")
    message(FATAL_ERROR "Building OpenCV failed; its output is above. To use an installed OpenCV instead, set OpenCV_DIR to "
                        "the folder of its OpenCVConfig.cmake.")
  endif()
endfunction()

# Sets `static_opencv_source`, and `static_opencv_build`, which has an OpenCVConfig.cmake.
function(dilated_contours_build_opencv)
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter)
  set(folder "${PROJECT_BINARY_DIR}/opencv")
  if(DILATED_CONTOURS_CACHE)
    set(folder "${DILATED_CONTOURS_CACHE}/static-opencv")
  endif()
  set(source "${folder}/${static_opencv_version}")

  # A cache has a build for each tool chain, which is brought up to date when the recipe changes.
  dilated_contours_toolchain_settings()
  string(MD5 toolchain "${static_opencv_version};${settings};${CMAKE_CXX_COMPILER_VERSION}")
  string(SUBSTRING ${toolchain} 0 8 toolchain)
  set(build "${folder}/${toolchain}")
  file(GLOB_RECURSE recipe_files "${static_opencv_recipe}/*.cmake" "${static_opencv_recipe}/*.cpp")
  set(recipe "")
  foreach(file IN LISTS recipe_files)
    file(MD5 "${file}" hash)
    string(MD5 recipe "${recipe}${hash}")
  endforeach()

  file(LOCK "${build}" DIRECTORY GUARD FUNCTION)
  if(NOT EXISTS "${build}/${recipe}.built")
    dilated_contours_unpack_opencv("${folder}" "${source}")
    dilated_contours_announce("dilated-contours: building OpenCV's core and imgproc, which takes a few minutes.")
    file(GLOB stamps "${build}/*.built")
    file(REMOVE "${build}/CMakeCache.txt" ${stamps})
    set(jobs "$ENV{CMAKE_BUILD_PARALLEL_LEVEL}")
    if(NOT jobs)
      cmake_host_system_information(RESULT jobs QUERY NUMBER_OF_LOGICAL_CORES)
    endif()
    dilated_contours_run_cmake(-S "${source}" -B "${build}" -C "${static_opencv_recipe}/options.cmake" ${settings}
                               "-DCMAKE_MAKE_PROGRAM=${CMAKE_MAKE_PROGRAM}")
    dilated_contours_run_cmake(--build "${build}" --config Release --target opencv_imgproc --parallel ${jobs})
    file(TOUCH "${build}/${recipe}.built")
  endif()
  set(static_opencv_source "${source}" PARENT_SCOPE)
  set(static_opencv_build "${build}" PARENT_SCOPE)
endfunction()
