#include "daemon/report/svg_canvas.h"

#include <fmt/core.h>

#include <array>

#include "base/escape.h"

namespace delprop {
namespace {

struct ThemeColour {
  std::string_view light;
  std::string_view dark;
};

/// The colours are in the order of Ink.
constexpr std::array<ThemeColour, 12> kColours{{{"none", "none"},
                                                {"#ffffff", "#16191f"},
                                                {"#1d232b", "#e4e8ee"},
                                                {"#59626e", "#9ba5b1"},
                                                {"#dde1e6", "#353c46"},
                                                {"#f4f6f8", "#1f242c"},
                                                {"#0b63ce", "#6cb0ff"},
                                                {"#a9cbf5", "#2d527f"},
                                                {"#1a7336", "#5fd07e"},
                                                {"#e8f6ec", "#172b1e"},
                                                {"#c1262d", "#ff8a87"},
                                                {"#fdeeee", "#351b1e"}}};

/// The attributes that colour a shape. `fill` and `stroke` give the light colours, even where style sheets
/// are stripped, and the classes give the dark ones.
std::string paint(Ink fill, Ink stroke) {
  return fmt::format(R"(fill="{}" stroke="{}" class="dp-f{} dp-s{}")", light_colour(fill),
                     light_colour(stroke), static_cast<int>(fill), static_cast<int>(stroke));
}

std::string dark_style() {
  std::string rules;
  for (std::size_t ink = 1; ink < kColours.size(); ++ink) {
    rules += fmt::format(".dp-f{0}{{fill:{1}}}.dp-s{0}{{stroke:{1}}}", ink, kColours[ink].dark);
  }
  return fmt::format("<style>@media (prefers-color-scheme:dark){{{}}}</style>\n", rules);
}

}  // namespace

std::string_view light_colour(Ink ink) {
  return kColours[static_cast<std::size_t>(ink)].light;
}

void SvgCanvas::text(double x, double baseline, std::string_view text, TextLook look) {
  body_ +=
      fmt::format(R"x(<text transform="translate({:.1f} {:.1f}){}" text-anchor="{}"{} {}>{}</text>)x"
                  "\n",
                  x, baseline, look.vertical ? " rotate(-90)" : "", look.anchor,
                  look.bold ? R"( font-weight="bold")" : "", paint(look.ink, Ink::None), escape_xml(text));
}

void SvgCanvas::box(double x, double y, double width, double height, Ink fill, Ink stroke) {
  body_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" rx="5" {}/>)"
                       "\n",
                       x, y, width, height, paint(fill, stroke));
}

void SvgCanvas::dot(double x, double y, Ink fill) {
  body_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="4" {}/>)"
                       "\n",
                       x, y, paint(fill, Ink::Paper));
}

void SvgCanvas::area(std::string_view path, Ink fill) {
  body_ += fmt::format(R"(<path d="{}" {}/>)"
                       "\n",
                       path, paint(fill, Ink::None));
}

void SvgCanvas::line(std::string_view path, Ink stroke, double thickness, bool dashed) {
  body_ += fmt::format(R"(<path d="{}" stroke-width="{}" stroke-linejoin="round"{} {}/>)"
                       "\n",
                       path, thickness, dashed ? R"( stroke-dasharray="4 4")" : "", paint(Ink::None, stroke));
}

std::string SvgCanvas::finish(double width, double height, std::string_view title) const {
  SvgCanvas paper;
  paper.box(0, 0, width, height, Ink::Paper, Ink::None);
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" )"
      R"(role="img" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="13">)"
      "\n<title>{2}</title>\n{3}{4}{5}</svg>\n",
      width, height, escape_xml(title), dark_style(), paper.body_, body_);
}

}  // namespace delprop
