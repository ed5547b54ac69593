if(DILATED_CONTOURS_TARGET_PYTHON)
  include(TargetPython.cmake)
else()
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module NumPy ${SKBUILD_SABI_COMPONENT})
endif()
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

include(CheckCXXSourceCompiles)
set(CMAKE_CXX_STANDARD 17)
check_cxx_source_compiles("#include <charconv>\nint main() { char text[32]; return *std::to_chars(text, text + 32, 0.5).ptr; }"
                          DILATED_CONTOURS_PRINTS_DOUBLES)
if(NOT DILATED_CONTOURS_PRINTS_DOUBLES)
  unset(DILATED_CONTOURS_PRINTS_DOUBLES CACHE)
  message(FATAL_ERROR "The pip package needs std::to_chars for doubles, which ${CMAKE_CXX_COMPILER} lacks. Use GCC 11, "
                      "libc++ 14, Visual Studio 2019 or later; on macOS, set MACOSX_DEPLOYMENT_TARGET to 13.3 or later.")
endif()

if(SKBUILD_SABI_COMPONENT) # the wheel will have the tag of the stable ABI
  set(abi STABLE_ABI)
endif()
file(GLOB extension_sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(_core ${abi} NOMINSIZE NB_SUPPRESS_WARNINGS ${extension_sources})
if(TARGET nanobind-static-abi3 AND NOT MSVC) # its sources call fprintf, which the limited API does not declare
  target_compile_options(nanobind-static-abi3 PRIVATE "SHELL:-include cstdio")
endif()
target_compile_definitions(_core PRIVATE DILATED_CONTOURS_VERSION="${PROJECT_VERSION}")
dilated_contours_configure(_core)
if(DILATED_CONTOURS_PREBUILT) # an archive of the same sources, which the tests' build has compiled
  target_include_directories(_core PRIVATE "${module_dir}/include" "${module_dir}/src")
  target_link_libraries(_core PRIVATE "${DILATED_CONTOURS_PREBUILT}" opencv_core opencv_imgproc Python::NumPy)
else()
  target_link_libraries(_core PRIVATE dilated_contours_objects Python::NumPy)
endif()
# An OpenCV outside the system's folders must still be found after installing.
set_target_properties(_core PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Nothing but the entry point is exported, so that no symbol can be mistaken for one of a cv2 in the same process.
  file(CONFIGURE OUTPUT exports.map CONTENT "{ global: PyInit__core; local: *; };\n")
  target_link_options(_core PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map")
endif()
install(TARGETS _core LIBRARY DESTINATION dilated_contours)

if(SKBUILD)
  include(Notices.cmake)
endif()
