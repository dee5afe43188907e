#include "frontend/Fixtures.h"

namespace invgen::frontend {
namespace {

std::string withGhosts(const std::string& code) {
  return "int real, *p; int call(void);\n//@ ghost int g, *q;\n"
         "int main(void) {\nint x = 0;\nfor (;;) {\n" +
         code + "\n}\n}";
}

TEST(Ghosts, RunAsStatements) {
  EXPECT_TRUE(foldsToTrue(R"(
    #define STEP 2
    int main(void) {
      int x = 1;
      /*@ ghost int g = x, a[2] = {0};
        @ if (g > 0) { a[1] += STEP; } else g--; // a remark
        @ switch (g) { case 1: g++; break; } */
      //@ ghost Before:
      x = 5;
      //@ assert g == 2 && a[1] == 2 && \at(x, Before) == 1;
    })"));
}

TEST(Ghosts, LeaveTheProgramAsItIs) {
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"//@ ghost x = 1;", "write anything but"},
      {"//@ ghost g = real++;", "write anything but"},
      {"//@ ghost *q = 1;", "write anything but"},
      {"//@ ghost q[0] = 1;", "write anything but"},
      {"//@ ghost g = call();", "call a function"},
      {"//@ ghost return 0;", "where the program goes"},
      {"//@ ghost if (g) break;", "where the program goes"},
      {"//@ ghost switch (g) { default: continue; }", "where the program goes"},
      {"switch (x) { case 0: x++; /*@ ghost case 1: ; */ x++; }", "where the program goes"},
      {"if (x) //@ ghost g++;\n x++;", "whole statements"},
      {"if (x) L: //@ ghost g++;\n x++;", "whole statements"},
      {"//@ ghost if (g) g++;\n else x++;", "whole statements"},
      {"//@ ghost g++; } while (g) {}\n {", "whole statements"},
      {"x = ({ 1; /*@ ghost 2; */ });", "whole statements"},
      {"for (/*@ ghost ; */ x; ) {}", "whole statements"},
      {"#define M x++; /*@ ghost g++; */\n M", "whole statements"},
      {"//@ ghost if (g)\n x++;", "must end with"},
      {"if (x) x++; /*@ ghost else g++; */", "not supported"},
      {"x = g;", "uses the ghost 'g'"},
      {"goto G;\n//@ ghost G: ;", "uses the ghost 'G'"},
      {"//@ ghost int x = 1;", "hide a name"},
      {"//@ ghost extern int real;", "declares this ghost variable too"},
      {"//@ ghost typedef char T;", "only variables"},
      {"//@ ghost g = sizeof(enum { real });", "only variables"},
      {"/*@ ghost g++; //@ assert g == 0;\n */", "inside ghost code"},
      {"/*@ ghost g++; /@ assert g == 0; @/ g++; */", "inside ghost code"},
      {"//@ ghost g++; /* Post: g == 0 */", "inside ghost code"},
      {"//@ assert 1; ghost g++;", "a comment of its own"}};
  for (const auto& [code, message] : mistakes) {
    const Unit unit = loadSource(withGhosts(code));
    EXPECT_TRUE(unit.hasErrors() && has(diagnosticsOf(unit), message)) << code << "\n"
                                                                       << diagnosticsOf(unit);
  }
}

} // namespace
} // namespace invgen::frontend
