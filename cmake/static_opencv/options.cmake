# The initial cache of OpenCV's build: two static modules that depend on nothing but the system.

function(choose value)
  foreach(name IN LISTS ARGN)
    set(${name} "${value}" CACHE STRING "" FORCE)
  endforeach()
endfunction()

choose(core,imgproc BUILD_LIST)
choose("${CMAKE_CURRENT_LIST_DIR}/hooks" OPENCV_CMAKE_HOOKS_DIR)
choose("" CPU_DISPATCH) # the module chooses among its own kernels
choose(ON BUILD_ZLIB ENABLE_PIC OPENCV_PYTHON_SKIP_DETECTION)
choose(OFF BUILD_SHARED_LIBS BUILD_WITH_STATIC_CRT BUILD_opencv_apps BUILD_JAVA BUILD_PACKAGE BUILD_TESTS BUILD_PERF_TESTS
       BUILD_OPENEXR CV_TRACE ENABLE_CCACHE ENABLE_PRECOMPILED_HEADERS PARALLEL_ENABLE_PLUGINS)

# Everything that is on by default and would be searched for, downloaded or linked.
foreach(feature 1394 ADE AVFOUNDATION AVIF CAROTENE DIRECTML DIRECTX DSHOW EIGEN FFMPEG FLATBUFFERS GSTREAMER GTK HAL_RVV IPP
        ITT JASPER JPEG KLEIDICV LAPACK MSMF NDSRVP OBSENSOR OPENCL OPENEXR OPENJPEG PNG PROTOBUF TIFF V4L VA VA_INTEL VTK WEBP
        WIN32UI)
  choose(OFF WITH_${feature})
endforeach()
