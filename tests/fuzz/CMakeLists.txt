# The targets for libFuzzer. `./run fuzz` builds them, and sets the flags of the sanitizers for the whole build.

add_executable(file_headers EXCLUDE_FROM_ALL file_headers.cpp "${PROJECT_SOURCE_DIR}/samples/file_traits.cpp")
target_include_directories(file_headers PRIVATE "${PROJECT_SOURCE_DIR}/samples")

add_executable(open_strips EXCLUDE_FROM_ALL open_strips.cpp "${PROJECT_SOURCE_DIR}/python/src/packed_strips.cpp")
target_include_directories(open_strips PRIVATE "${PROJECT_SOURCE_DIR}/python/src")
target_compile_definitions(open_strips PRIVATE DILATED_CONTOURS_VERSION="${PROJECT_VERSION}")
target_link_libraries(open_strips PRIVATE dilated_contours_objects)

foreach(target file_headers open_strips)
  dilated_contours_configure(${target})
  target_link_options(${target} PRIVATE -fsanitize=fuzzer)
endforeach()
