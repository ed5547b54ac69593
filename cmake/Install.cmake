# The header, the library, a CMake package and a pkg-config file. All of it can be moved to another prefix.

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/${PROJECT_NAME}")

install(TARGETS opencv_dilated_contours EXPORT ${PROJECT_NAME}Targets)
install(DIRECTORY "${module_dir}/include/" TYPE INCLUDE)
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" TYPE DOC)

install(EXPORT ${PROJECT_NAME}Targets DESTINATION "${package_dir}")
configure_package_config_file("${CMAKE_CURRENT_LIST_DIR}/Config.cmake.in" ${PROJECT_NAME}Config.cmake
                              INSTALL_DESTINATION "${package_dir}")
write_basic_package_version_file(${PROJECT_NAME}ConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/${PROJECT_NAME}Config.cmake"
              "${PROJECT_BINARY_DIR}/${PROJECT_NAME}ConfigVersion.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH pkgconfig_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
math(EXPR next_opencv_minor "${OpenCV_VERSION_MINOR} + 1")
configure_file("${CMAKE_CURRENT_LIST_DIR}/opencv_dilated_contours.pc.in" opencv_dilated_contours.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/opencv_dilated_contours.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
