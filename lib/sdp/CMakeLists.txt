# Both are linked statically. Only then does CSDP use our `initparams` instead of reading
# ./param.csdp, and OpenBLAS initialise after we have told it to start no threads.
find_library(CSDP_LIBRARY libsdp.a REQUIRED)
find_library(OPENBLAS_LIBRARY libopenblas.a REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)
invgen_library(sdp USES support
               LINKS ${CSDP_LIBRARY} ${OPENBLAS_LIBRARY} Threads::Threads Eigen3::Eigen)
