# Leaves out the parts of core that nothing in the extension leads to. If a symbol is missing, take its file off this list.
# The source of SoftFloat is among them, so wheels carry no notice of it.
set(unused async batch_distance bindings_utils command_line_parser conjugate_gradient convert_c directx downhill_simplex dxt
    gl_core_3_1 hal_internal lda lpsolver mathfuncs mathfuncs_core.dispatch opencl_clblas opencl_clfft opencl_core ovx
    parallel_openmp parallel_tbb samples softfloat stat_c va_intel)
string(REPLACE ";" "|" unused "${unused}")
list(FILTER OPENCV_MODULE_opencv_core_SOURCES EXCLUDE REGEX "/(${unused})[.]cpp$")
