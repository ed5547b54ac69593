# Puts into the wheel the notice of each library that is linked into the extension.

function(install_notice library)
  install(FILES ${ARGN} DESTINATION "${SKBUILD_METADATA_DIR}/licenses/${library}")
endfunction()

# For a library that comes with its licence only in the comments that open its files.
function(install_notice_from_source library file)
  file(READ "${file}" text)
  string(FIND "${text}" "\n#" length)
  string(SUBSTRING "${text}" 0 ${length} text)
  file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/notices/${library}/LICENSE" "${text}\n")
  install_notice(${library} "${CMAKE_CURRENT_BINARY_DIR}/notices/${library}/LICENSE")
endfunction()

# A nanobind from a system's package keeps its licence elsewhere, but wheels for others are built with pip's.
file(GLOB_RECURSE nanobind_license "${NB_DIR}/../nanobind-*.dist-info/LICENSE")
if(nanobind_license)
  install_notice(nanobind ${nanobind_license})
endif()

if(EXISTS "${NB_DIR}/ext/robin_map/include")
  install_notice_from_source(robin_map "${NB_DIR}/ext/robin_map/include/tsl/robin_map.h")
endif()

if(static_opencv_source)
  install_notice(opencv "${static_opencv_source}/LICENSE" "${static_opencv_source}/COPYRIGHT"
                 "${static_opencv_source}/doc/LICENSE_BSD.txt")
endif()

# zig links its runtime statically.
if(DILATED_CONTOURS_ZIG)
  install_notice(zig "${DILATED_CONTOURS_ZIG}/LICENSE")
  foreach(library libcxx libcxxabi)
    install_notice(${library} "${DILATED_CONTOURS_ZIG}/lib/${library}/LICENSE.TXT")
  endforeach()
  if(WIN32)
    install_notice(libunwind "${DILATED_CONTOURS_ZIG}/lib/libunwind/LICENSE.TXT")
    install_notice(mingw-w64 "${DILATED_CONTOURS_ZIG}/lib/libc/mingw/COPYING")
    install_notice_from_source(winpthreads "${DILATED_CONTOURS_ZIG}/lib/libc/include/any-windows-any/pthread.h")
  endif()
endif()
