#include "frontend/build/CompilationDatabase.h"

#include "frontend/Fixtures.h"

namespace invgen::frontend {
namespace {

using CompilationDatabase = WithFiles;
using Flags = std::vector<std::string>;

TEST_F(CompilationDatabase, ListsEachWayOfBuildingAFileOnce) {
  write("build/more.rsp", "-DFROM_FILE");
  write("build/compile_commands.json", R"([
    {"directory": ".", "file": "../a.c",
     "command": "ccache gcc -DNAME=\"\\\"a b\\\"\" '-I../my headers' @more.rsp -o a.o -c ../a.c"},
    {"directory": ".", "file": "../a.c", "command": "gcc -DSECOND -c ../a.c"},
    {"directory": ".", "file": "../a.c", "command": "gcc -g -D SECOND -MF b.d -o b.o -c ../a.c"},
    {"directory": ".", "file": "start.S", "command": "gcc -c start.S"},
    {"directory": ".", "file": "pch.c", "command": "gcc -x c-header -c pch.c"},
    {"directory": ".", "file": "b.cpp", "arguments": ["g++", "-c", "b.cpp"]}])");
  const auto commands = std::get<0>(readCompilationDatabase(directory + "/build"));
  ASSERT_EQ(commands.size(), 3U);
  EXPECT_EQ(commands[0].file, directory + "/a.c");
  EXPECT_EQ(commands[0].flags, (Flags{"-DNAME=\"a b\"", "-I../my headers", "@more.rsp"}));
  EXPECT_EQ(commands[0].compiler, "gcc");
  EXPECT_EQ(commands[1].flags, Flags{"-DSECOND"});
  EXPECT_EQ(commands[2].file, directory + "/build/b.cpp");
}

TEST_F(CompilationDatabase, GivesACrossCompilersFilesItsTarget) {
  write("include/board.h", "#include <stdint.h>\nenum mode { OFF, ON };");
  const std::string path = write("compile_commands.json", R"([{"directory": ".", "file": "fw.c",
    "arguments": ["/opt/arm/bin/arm-none-eabi-gcc", "-mcpu=cortex-m4", "-mfpu=fpv4-sp-d16",
                  "-mfloat-abi=hard", "-fstack-usage", "-Iinclude", "-MF", "fw.d", "-c", "fw.c"]}])");
  const CompileCommand command = std::get<0>(readCompilationDatabase(path)).at(0);
  EXPECT_TRUE(
      foldsToTrue("#include <board.h>\nint main(void) {\n"
                  "assert(sizeof(long) == 4 && sizeof(enum mode) == 1 && __ARM_ARCH == 7); }",
                  {.compiler = command.compiler,
                   .compilerFlags = command.flags,
                   .directory = command.directory}));
}

TEST_F(CompilationDatabase, ReportsWhatIsNone) {
  for (const char* text :
       {"", "{}", "[1]", R"([{"file": "a.c"}])", R"([{"file": 3, "command": ""}])"}) {
    const auto result = readCompilationDatabase(write("compile_commands.json", text));
    EXPECT_TRUE(has(std::get<Diagnostic>(result).message, "no compilation database")) << text;
  }
  EXPECT_TRUE(has(std::get<Diagnostic>(readCompilationDatabase(directory + "/absent")).message,
                  "cannot read"));
}

} // namespace
} // namespace invgen::frontend
