#include "plot/Plot.h"

#include "plot/Shadow.h"
#include "sos/Sampling.h"
#include "support/Escape.h"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>
#include <ranges>
#include <set>
#include <utility>

namespace invgen::plot {
namespace {

// The page, in pixels.
constexpr double pageWidth = 680;
constexpr double left = 76;
constexpr double top = 44;
constexpr double width = 580;

/// Beyond this, a value is an infinity or a type's limit and would squash the picture to a dot.
constexpr double farthest = 1e30;

struct Style {
  std::string_view colour;
  double opacity = 1;
};

/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
Style styleOf(Region::Role role) {
  if (role == Region::Role::Separator)
    return {"#0072b2", 0.14};
  return role == Region::Role::Bad ? Style{"#d55e00", 0.3} : Style{"#009e73", 0.6};
}

std::string paintOf(const Style& style) {
  return fmt::format(R"(fill="{0}" fill-opacity="{1}" stroke="{0}" stroke-width="1.5")",
                     style.colour, style.opacity);
}

/// Round numbers in a range, about six of them.
std::vector<double> ticksBetween(double low, double high) {
  const double rough = (high - low) / 8;
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  const double ratio = rough / decade;
  const double step = decade * (ratio > 5 ? 10 : ratio > 2 ? 5 : 2);
  std::vector<double> ticks;
  for (int k = 0; k < 10; ++k)
    if (const double tick = (std::ceil(low / step) + k) * step; tick <= high)
      ticks.push_back(tick + 0.0);
  return ticks;
}

class Drawing {
public:
  explicit Drawing(const Figure& figure)
      : figure_(figure), regions_(figure.regions), height_(figure.y ? 440 : 160) {
    // With one axis, the other is an unknown that nothing constrains.
    const std::array<Var, 2> axes{figure.x.var, figure.y ? figure.y->var : Var{UINT32_MAX - 1}};
    std::ranges::sort(regions_, {}, &Region::role);
    const Scaling hint = sos::scalingOf(figure.states);
    for (const Region& region : regions_)
      shadows_.emplace_back(region.cases, axes, hint);
    for (const Point& state : figure.states)
      states_.push_back({Polynomial(axes[0]).evaluate(state).toDouble(),
                         Polynomial(axes[1]).evaluate(state).toDouble()});
    chooseView();
  }

  std::string draw() {
    svg_ = fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}")"
        R"( font-family="sans-serif" font-size="13">
<rect width="{0}" height="{1}" fill="white"/>
<clipPath id="frame"><rect x="{2}" y="{3}" width="{4}" height="{5}"/></clipPath>
)",
        pageWidth, top + height_ + 86, left, top, width, height_);
    text(left + (width / 2), 27, figure_.title, R"(text-anchor="middle" font-size="15")");
    drawAxes();
    svg_ += "<g clip-path=\"url(#frame)\">\n";
    for (std::size_t i = 0; i < regions_.size(); ++i) {
      // The states go above all but the initial region, which they would hide.
      if (regions_[i].role == Region::Role::Initial)
        drawStates();
      drawRegion(i);
    }
    drawStates();
    svg_ += "</g>\n";
    drawLegend();
    return svg_ + "</svg>\n";
  }

private:
  /// The states and the initial region; then all of each region that ends soon, or else its edge.
  void chooseView() {
    std::vector<Spot> core = states_;
    for (std::size_t i = 0; i < regions_.size(); ++i)
      if (regions_[i].role == Region::Role::Initial || (core.empty() && i + 1 == regions_.size()))
        std::ranges::copy(shadows_[i].samples(), std::back_inserter(core));
    std::erase_if(core, [](const Spot& spot) { return std::hypot(spot[0], spot[1]) > farthest; });
    if (!core.empty())
      view_ = {core[0], core[0]};
    for (const Spot& spot : core)
      view_.include(spot);
    for (const std::size_t k : {0, 1})
      if (const double size = std::abs(view_.low[k]); view_.high[k] - view_.low[k] <= 1e-9 * size) {
        view_.low[k] -= std::max(1.0, size / 100);
        view_.high[k] += std::max(1.0, size / 100);
      }
    for (std::size_t i = regions_.size(); i-- > 0;)
      widenFor(shadows_[i], regions_[i].role);
    view_ = view_.magnified(1.16);
  }

  void widenFor(const Shadow& shadow, Region::Role role) {
    const auto distance = [view = view_](const Spot& spot) {
      const auto [x, y] = view.fractionOf(spot);
      return std::max(std::abs(x - 0.5), std::abs(y - 0.5));
    };
    if (shadow.samples().empty())
      return;
    // A set far from all simulated states would make them invisible.
    const double reach = states_.empty() && role != Region::Role::Separator ? 1e6 : 6;
    for (const std::vector<Spot>& spots : shadow.samplesBySet())
      if (const Spot nearest = std::ranges::min(spots, {}, distance); distance(nearest) < reach)
        view_.include(nearest);
    View whole = view_;
    for (const Spot& spot : shadow.samples())
      if (distance(spot) < reach)
        whole.include(spot);
    const double most = states_.empty() && role == Region::Role::Separator ? 1.3 : 3;
    for (double factor = 1.02; factor < most && figure_.y; factor *= 1.1)
      if (!shadow.touchesBorderOf(whole.magnified(factor))) {
        view_ = whole.magnified(factor);
        return;
      }
    if (!figure_.y && (states_.empty() != (role == Region::Role::Separator)))
      view_ = whole;
  }

  [[nodiscard]] Spot pixelAt(const Spot& fraction) const {
    return {left + (width * fraction[0]), top + (height_ * (1 - fraction[1]))};
  }

  /// With one axis, each region and the states get a lane of their own.
  [[nodiscard]] Spot pixelInLane(const Spot& fraction, std::size_t lane) const {
    if (figure_.y)
      return pixelAt(fraction);
    const auto lanes = static_cast<double>(regions_.size() + (states_.empty() ? 0 : 1));
    const double within = std::lerp(0.2, 0.8, std::clamp(fraction[1], 0.0, 1.0));
    return pixelAt({fraction[0], 1 - ((static_cast<double>(lane) + within) / lanes)});
  }

  void text(double x, double y, const std::string& content, std::string_view attributes) {
    svg_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes,
                        escapeXml(content));
  }

  void drawAxes() {
    constexpr std::string_view centred = R"(text-anchor="middle")";
    std::string grid;
    for (const double tick : ticksBetween(view_.low[0], view_.high[0])) {
      const double x = pixelAt(view_.fractionOf({tick, 0}))[0];
      grid += fmt::format("M{:.1f} {}v{}", x, top, height_);
      text(x, top + height_ + 18, fmt::format("{:.10g}", tick), centred);
    }
    text(left + (width / 2), top + height_ + 40, figure_.x.name, centred);
    if (figure_.y) {
      for (const double tick : ticksBetween(view_.low[1], view_.high[1])) {
        const double y = pixelAt(view_.fractionOf({0, tick}))[1];
        grid += fmt::format("M{} {:.1f}h{}", left, y, width);
        text(left - 7, y + 4, fmt::format("{:.10g}", tick), R"(text-anchor="end")");
      }
      text(-top - (height_ / 2), 20, figure_.y->name,
           "text-anchor=\"middle\" transform=\"rotate(-90)\"");
    }
    svg_ += fmt::format("<path d=\"{}\" stroke=\"#e4e4e4\"/>\n", grid);
    svg_ += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="none" stroke="#555"/>)"
                        "\n",
                        left, top, width, height_);
  }

  void drawRegion(std::size_t index) {
    const Style style = styleOf(regions_[index].role);
    std::string path;
    for (const Outline& outline : shadows_[index].outlines(view_)) {
      char command = 'M';
      for (const Spot& fraction : outline) {
        const auto [x, y] = pixelInLane(fraction, index);
        path += fmt::format("{}{:.1f} {:.1f}", std::exchange(command, ' '), x, y);
      }
      path += 'Z';
    }
    // A point or a curve has no area, and is shown by its samples.
    if (path.empty())
      drawDots(shadows_[index].samples(), index,
               fmt::format(R"(stroke="{}" stroke-width="7")", style.colour));
    else
      svg_ += fmt::format("<path d=\"{}\" fill-rule=\"evenodd\" {}/>\n", path, paintOf(style));
  }

  void drawStates() {
    if (!std::exchange(statesDrawn_, true))
      drawDots(states_, regions_.size(),
               R"(stroke="#222" stroke-opacity="0.55" stroke-width="2.6")");
  }

  void drawDots(const std::vector<Spot>& spots, std::size_t lane, std::string_view paint) {
    std::set<std::string> dots;
    for (const Spot& spot : spots) {
      Spot fraction = view_.fractionOf(spot);
      fraction[1] = figure_.y ? fraction[1] : 0.5;
      if (std::ranges::all_of(fraction, [](double f) { return f >= 0 && f <= 1; })) {
        const auto [x, y] = pixelInLane(fraction, lane);
        dots.insert(fmt::format("M{:.0f} {:.0f}h.1", x, y));
      }
    }
    std::string path;
    for (const std::string& dot : dots)
      path += dot;
    if (!path.empty())
      svg_ += fmt::format("<path d=\"{}\" stroke-linecap=\"round\" {}/>\n", path, paint);
  }

  void drawLegend() {
    const double y = top + height_ + 58;
    double x = left;
    for (const Region& region : std::views::reverse(regions_)) {
      svg_ += fmt::format("<rect x=\"{}\" y=\"{}\" width=\"18\" height=\"13\" {}/>\n", x, y,
                          paintOf(styleOf(region.role)));
      text(x + 25, y + 11, region.label, "");
      x += 48 + (7 * static_cast<double>(region.label.size()));
    }
    if (!states_.empty()) {
      svg_ += fmt::format("<circle cx=\"{}\" cy=\"{}\" r=\"2\" fill=\"#222\"/>\n", x + 9, y + 7);
      text(x + 19, y + 11, figure_.statesLabel, "");
    }
  }

  const Figure& figure_;
  std::vector<Region> regions_;
  double height_;
  std::vector<Shadow> shadows_;
  std::vector<Spot> states_;
  View view_;
  std::string svg_;
  bool statesDrawn_ = false;
};

} // namespace

std::string toSvg(const Figure& figure) { return Drawing(figure).draw(); }

} // namespace invgen::plot
