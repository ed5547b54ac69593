# What ocv_add_dispatched_file does inside OpenCV, whose dispatch machinery is not installed: compile the kernels once
# more for each instruction set. standalone/ has the headers that choose among them.

target_include_directories(dilated_contours_objects PRIVATE "${CMAKE_CURRENT_LIST_DIR}/standalone")

include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_QUIET ON)
check_cxx_source_compiles("#if !defined __x86_64__ || !defined __GNUC__\n#error\n#endif\nint main() {}"
                          DILATED_CONTOURS_X86_64)
if(DILATED_CONTOURS_X86_64)
  set(AVX2_flags -mavx2 -mpopcnt)
  set(AVX512_SKX_flags ${AVX2_flags} -mavx512f -mavx512cd -mavx512vl -mavx512bw -mavx512dq)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    list(APPEND AVX512_SKX_flags -Wno-maybe-uninitialized -Wno-uninitialized) # GCC 12 warns of its own intrinsics
  endif()
  foreach(mode AVX2 AVX512_SKX)
    set(source "${PROJECT_BINARY_DIR}/kernels.${mode}.cpp")
    file(CONFIGURE OUTPUT "${source}" CONTENT "#include \"support/kernels.simd.hpp\"\n")
    target_sources(dilated_contours_objects PRIVATE "${source}")
    set_source_files_properties("${source}" PROPERTIES
      COMPILE_OPTIONS "${${mode}_flags}" COMPILE_DEFINITIONS "CV_CPU_DISPATCH_MODE=${mode}")
  endforeach()
  target_compile_definitions(dilated_contours_objects PRIVATE DILATED_CONTOURS_DISPATCH_X86)
endif()
