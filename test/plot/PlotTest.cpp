#include "plot/Plot.h"

#include "plot/Shadow.h"

#include <cmath>
#include <gtest/gtest.h>

namespace invgen::plot {
namespace {

const Polynomial x = Var{0};
const Polynomial y = Var{1};
const Polynomial z = Var{2};

std::vector<Outline> outlinesOf(const BasicSet& set, const View& view) {
  return Shadow({set}, {Var{0}, Var{1}}, {}).outlines(view);
}

TEST(Shadow, OfASlantedEllipsoidIsNotItsSlice) {
  const View view{{-2, -2}, {2, 2}};
  const std::vector<Outline> outlines =
      outlinesOf({.nonnegative = {1 - x * x - y * y - 9 * (z - x) * (z - x)}}, view);
  ASSERT_EQ(outlines.size(), 1);
  for (const Spot& fraction : outlines[0])
    EXPECT_NEAR(std::hypot(view.at(fraction)[0], view.at(fraction)[1]), 1, 0.01);
}

TEST(Shadow, OfARingHasTwoOutlines) {
  const BasicSet ring{.nonnegative = {4 - x * x - y * y, x * x + y * y - 1}};
  EXPECT_EQ(outlinesOf(ring, {{-3, -3}, {3, 3}}).size(), 2);
}

TEST(Plot, EscapesNamesAndSurvivesEmptyAndPointRegions) {
  const std::string svg = toSvg(
      {.title = "a < b & c",
       .x = {Var{0}, "p->x"},
       .y = Axis{Var{1}, "<y>"},
       .regions = {
           {Region::Role::Bad, "nothing", {{.nonnegative = {-1 - x * x}}}},
           {Region::Role::Initial, "start", {{.box = {{Var{0}, {3, 3}}, {Var{1}, {0, 0}}}}}}}});
  EXPECT_NE(svg.find("a &lt; b &amp; c"), std::string::npos);
  EXPECT_EQ(svg.find("<y>"), std::string::npos);
  EXPECT_EQ(svg.find("nan"), std::string::npos);
  EXPECT_NE(svg.find("stroke-linecap"), std::string::npos);
}

} // namespace
} // namespace invgen::plot
