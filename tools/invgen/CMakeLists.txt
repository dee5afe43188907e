find_package(CLI11 REQUIRED)

add_executable(invgen Arguments.cpp Console.cpp Heap.cpp Main.cpp Outputs.cpp)
target_link_libraries(invgen PRIVATE invgen_driver CLI11::CLI11)
# Relocating Clang and OpenBLAS would be most of the start-up.
target_link_options(invgen PRIVATE -no-pie LINKER:--gc-sections)
# CLI11 is large and runs once, so optimising it would only slow the build.
set_source_files_properties(Arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)
