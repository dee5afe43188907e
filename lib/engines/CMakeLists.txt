find_package(Eigen3 REQUIRED NO_MODULE)
invgen_library(engines USES check interpolation sos LINKS Eigen3::Eigen)
