# What find_package(Python) would give, for a Python of another system or processor. DILATED_CONTOURS_TARGET_PYTHON is a
# folder with its headers in include/, NumPy's in numpy/, and for Windows the import library python.lib.

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter)
set(Python_INCLUDE_DIRS "${DILATED_CONTOURS_TARGET_PYTHON}/include")
foreach(target Python::Module Python::SABIModule Python::NumPy)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE "${Python_INCLUDE_DIRS}")
  if(WIN32)
    target_link_libraries(${target} INTERFACE "${DILATED_CONTOURS_TARGET_PYTHON}/python.lib")
  endif()
endforeach()
target_include_directories(Python::NumPy INTERFACE "${DILATED_CONTOURS_TARGET_PYTHON}/numpy")

# nanobind would take the file's suffix from the Python that runs the build. Every Python accepts the plain one.
set(SKBUILD_SOABI "")
set(SKBUILD_SOSABI "")
if(WIN32)
  set(NB_SUFFIX .pyd)
else()
  set(NB_SUFFIX .so)
endif()
