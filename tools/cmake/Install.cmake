# What `cmake --install` and CPack deliver.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Appends to `folders` the libraries of lib/ that a target needs, and to `outside` the files and
# flags of all others.
function(invgen_collect_dependencies item)
  string(REGEX REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1" item "${item}")
  set(next "")
  if(NOT TARGET "${item}")
    list(APPEND outside "${item}")
  elseif(NOT item IN_LIST folders)
    get_target_property(imported ${item} IMPORTED)
    get_target_property(type ${item} TYPE)
    if(NOT imported)
      list(APPEND folders ${item})
    elseif(NOT type STREQUAL "INTERFACE_LIBRARY")
      get_target_property(file ${item} LOCATION)
      list(APPEND outside "${file}")
    endif()
    get_property(next TARGET ${item} PROPERTY INTERFACE_LINK_LIBRARIES)
  endif()
  foreach(dependency IN LISTS next)
    invgen_collect_dependencies("${dependency}")
  endforeach()
  return(PROPAGATE folders outside)
endfunction()

# The installed library is one archive of all folders, so that none of them becomes public.
set(folders "")
set(outside "")
invgen_collect_dependencies(invgen_driver)
list(TRANSFORM folders REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
add_library(invgen_archive STATIC ${objects})
set_target_properties(invgen_archive PROPERTIES OUTPUT_NAME invgen EXPORT_NAME invgen
                                                LINKER_LANGUAGE CXX)
target_compile_features(invgen_archive INTERFACE cxx_std_20)
target_include_directories(invgen_archive INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(invgen_archive INTERFACE ${outside})
add_dependencies(invgen_archive invgen_driver)

# The same names for a project that takes invgen with FetchContent.
add_library(invgen::invgen ALIAS invgen_archive)
add_executable(invgen::cli ALIAS invgen)
include(${CMAKE_CURRENT_LIST_DIR}/InvgenAddTest.cmake)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/invgen)
set_target_properties(invgen PROPERTIES EXPORT_NAME cli INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS invgen EXPORT invgenCommand)
install(TARGETS invgen_archive EXPORT invgenLibrary)
install(EXPORT invgenCommand NAMESPACE invgen:: DESTINATION ${package_dir})
install(EXPORT invgenLibrary NAMESPACE invgen:: DESTINATION ${package_dir})
install(DIRECTORY include/invgen TYPE INCLUDE)
install(FILES tools/invgen/invgen.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY docs/ TYPE DOC)

configure_package_config_file(tools/cmake/invgenConfig.cmake.in package/invgenConfig.cmake
                              INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(package/invgenConfigVersion.cmake COMPATIBILITY SameMajorVersion
                                 ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/package/invgenConfig.cmake
              ${PROJECT_BINARY_DIR}/package/invgenConfigVersion.cmake tools/cmake/InvgenAddTest.cmake
        DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The invgen developers")
  set(CPACK_PACKAGE_DESCRIPTION "Proves the assertions and ACSL contracts of C code, or shows a failing run.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # No shared library shows these: Clang's own headers such as <stddef.h>, and those of libc.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libclang-common-19-dev, libc6-dev")
  # For linking with libinvgen.a.
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS
      "libclang-19-dev, llvm-19-dev, libz3-dev, libsdp-dev, libopenblas-dev, libflint-dev, libmpfr-dev, libfmt-dev")
  include(CPack)
endif()
