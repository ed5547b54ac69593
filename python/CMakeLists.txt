find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module NumPy)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB extension_sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${extension_sources})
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

# A wheel that holds a static OpenCV must hold its notices too.
if(DILATED_CONTOURS_OPENCV_LICENSE)
  install(FILES "${DILATED_CONTOURS_OPENCV_LICENSE}" DESTINATION "${SKBUILD_METADATA_DIR}/licenses/opencv")
endif()
