// The sizes follow Graphviz's documentation of node shapes, and are tested against neato.
#include <numbers>

#include "host/graph/parallel.h"
#include "io/look/captions.h"
#include "io/look/own_look.h"

namespace isogon::io {
namespace {

Vec2d larger(const Vec2d& a, const Vec2d& b) { return {std::max(a.x, b.x), std::max(a.y, b.y)}; }

/// All sizes here are halves of a width and a height.
class GraphvizNode {
 public:
  GraphvizNode(const Document& document, Vertex v)
      : look_(document),
        v_(v),
        id_(document.ids[v]),
        label_{id_},
        shape_(look_.text(v, {"shape"})),
        type_size_(look_.size(v, {"fontsize"}).value_or(kGraphvizTypeSize)) {
    if (const Attribute* labels = find_attribute(document.vertex_attributes, "label"))
      label_ = labels->of(v).value_or(label_);
    const std::string_view margin = look_.text(v, {"margin"});
    const double across = parse_real(margin.substr(0, margin.find(','))).value_or(-1);
    if (across >= 0 && across < kPointsAnInch)
      margin_ = Vec2d{across,
                      std::clamp(parse_real(margin.substr(margin.find(',') + 1)).value_or(0), across, kPointsAnInch)} *
                kPointsAnInch;
  }

  Vec2d half() const {
    const bool is_point = shape_ == "point";
    const auto given = [&](std::string_view name, double usual) {
      return look_.size(v_, {name}).value_or(is_point ? look_.size(v_, {"width"}).value_or(0.05) : usual) *
             kPointsAnInch / 2;
    };
    const bool is_regular = shape_.ends_with("circle") || shape_.ends_with("square") ||
                            is_one_of(look_.text(v_, {"regular"}), {"true", "yes", "1"});
    const Vec2d least{given("width", is_regular ? 0 : 0.75),
                      given("height", is_regular && look_.size(v_, {"width"}) ? 0 : 0.5)};
    const bool is_fixed = is_point || is_one_of(look_.text(v_, {"fixedsize"}), {"true", "yes", "1"});
    Vec2d half = is_fixed ? least : larger(least, around_label(least));
    if (shape_.ends_with("record")) half += {1, 1};  // Graphviz adds a point to these.
    if (is_regular) half = larger(half, {half.y, half.x});
    constexpr double kBetweenOutlines = 4;
    const double outlines = look_.size(v_, {"peripheries"})
                                .value_or(shape_.starts_with("triple") ? 3 : (shape_.starts_with("double") ? 2 : 1));
    const double beyond = kBetweenOutlines * std::max(outlines - 1, 0.0) * (shape_.ends_with("circle") ? 1 : 2);
    return half + Vec2d{beyond, beyond};
  }

 private:
  Vec2d text_box(const Value& text) const {
    // Some fonts need more than the usual leading.
    constexpr double kTaller = 1.05;
    const Vec2d half = half_of_text(plain_text(text, id_), type_size_, widest_text_width);
    return Vec2d{half.x, std::max(half.y * kTaller, type_size_ / 2)} + margin_;
  }

  /// Fields lie side by side, and one above another within each further pair of braces.
  Vec2d record_box(std::string_view& rest, bool is_row, int depth) const {
    constexpr int kDeepest = 100;
    Vec2d all{0, 0};
    for (bool has_more = true; has_more;) {
      rest = trimmed(rest);
      Vec2d field{0, 0};
      if (rest.starts_with('{') && depth < kDeepest) field = record_box(rest = rest.substr(1), !is_row, depth + 1);
      std::size_t end = 0;
      while (end < rest.size() && rest[end] != '|' && rest[end] != '}') end += rest[end] == '\\' ? 2 : 1;
      std::string_view text = rest.substr(0, end);
      if (text.starts_with('<')) text.remove_prefix(text.find('>') + 1);
      field = larger(field, text_box({text, Kind::dot_escapes}));
      all = larger(all + (is_row ? Vec2d{field.x, 0} : Vec2d{0, field.y}), field);
      has_more = end < rest.size() && rest[end] == '|';
      rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    return all;
  }

  Vec2d around_label(const Vec2d& least) const {
    if (std::string_view rest = label_.text; shape_.ends_with("record") && label_.kind != Kind::dot_html)
      return record_box(rest, true, 0);
    constexpr double kForCellBorders = 1.5;
    const Vec2d box = text_box(label_) * (label_.kind == Kind::dot_html ? kForCellBorders : 1);
    const Form form = look_.form_of(v_).value_or(shape_.empty() ? Form::ellipse : Form::triangle);
    if (form == Form::box || form == Form::none) return box;
    // The ellipse round the box, which need not be so wide where it is tall enough already.
    const bool has_spare_height = least.y > box.y * std::numbers::sqrt2;
    const Vec2d ellipse = has_spare_height ? Vec2d{box.x / std::sqrt(1 - kernels::square(box.y / least.y)), box.y}
                                           : box * std::numbers::sqrt2;
    // A polygon's sides touch that ellipse. One that is not known is taken for the worst.
    return ellipse * (form == Form::ellipse
                          ? 1
                          : (form == Form::hexagon ? 1.25 : (form == Form::diamond ? std::numbers::sqrt2 : 2)));
  }

  OwnLook look_;
  Vertex v_;
  std::string_view id_;
  Value label_;
  std::string_view shape_;
  double type_size_;
  Vec2d margin_{8, 4};
};

}  // namespace

std::vector<host::Shape> graphviz_shapes(const Document& document) {
  std::vector<host::Shape> shapes(document.size());
  host::parallel_for(document.size(), [&](Vertex v) { shapes[v] = {narrow(GraphvizNode(document, v).half()), 0}; });
  return shapes;
}

}  // namespace isogon::io
