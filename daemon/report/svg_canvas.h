// The shapes and colours that the pictures share.
#pragma once

#include <string>
#include <string_view>

namespace delprop {

enum class Ink { None, Paper, Text, Faint, Grid, Card, Accent, AccentWash, Good, GoodWash, Bad, BadWash };

/// The colour on a light page, as "#rrggbb".
std::string_view light_colour(Ink ink);

struct TextLook {
  Ink ink = Ink::Text;
  std::string_view anchor = "start";
  bool bold = false;
  bool vertical = false;  ///< The text is turned to read from the bottom up.
};

/// Collects the shapes of an SVG picture; lengths are in pixels. All text is in one fixed-width font, so that
/// the room it needs is known without the font at hand.
class SvgCanvas {
 public:
  static constexpr double kCellWidth = 8;
  static constexpr double kLineHeight = 18;

  void text(double x, double baseline, std::string_view text, TextLook look = {});
  void box(double x, double y, double width, double height, Ink fill, Ink stroke);
  void dot(double x, double y, Ink fill);
  void area(std::string_view path, Ink fill);
  void line(std::string_view path, Ink stroke, double thickness = 1, bool dashed = false);
  /// The whole SVG document, with a background behind the shapes.
  std::string finish(double width, double height, std::string_view title) const;

 private:
  std::string body_;
};

}  // namespace delprop
