#include "host/plane/face_flips.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace isogon::host {
namespace {

class FaceFlipper {
 public:
  FaceFlipper(Embedding& embedding, std::span<const Index> widths)
      : embedding_(embedding),
        widths_(widths),
        faces_(embedding, widths),
        degrees_(embedding.dart_count()),
        corners_(faces_.lengths.size(), kNoDart),
        is_taken_(embedding.dart_count()),
        budget_(kStepsADart * Index{embedding.dart_count()}) {
    for (Dart start = 0; start < embedding.dart_count(); ++start) {
      if (degrees_[start] != 0) continue;
      Dart degree = 0;
      embedding.for_each_around(start, [&](Dart /*dart*/) { ++degree; });
      embedding.for_each_around(start, [&](Dart dart) { degrees_[dart] = degree; });
      if (degree > 2) rings_.push_back(start);
    }
  }

  /// Small pieces go first, so that a graph that uses up the budget has had those.
  void run() {
    constexpr Index kGrowth = 16;
    for (largest_piece_ = kLongestSide; budget_ > 0; largest_piece_ *= kGrowth) {
      for (bool has_flipped = true; has_flipped && budget_ > 0;) {
        has_flipped = false;
        for (const Dart ring : rings_)
          while (budget_ > 0 && flip_one_at(ring)) has_flipped = true;
      }
      if (largest_piece_ > embedding_.dart_count()) return;
    }
  }

 private:
  static constexpr Index kStepsADart = 1500;
  static constexpr Index kLongestSide = 64;  ///< A piece is found only if one of its sides is this short.
  static constexpr Dart kHubDegree = 32;

  /// The darts of a piece at one of its two vertices, anticlockwise.
  struct Range {
    Dart first;
    Dart last;
  };
  /// Its left side starts with `near.last`, and its right side with `far.last`.
  struct Piece {
    Range near;
    Range far;
  };

  Range others(const Range& range) const { return {embedding_.next[range.last], embedding_.previous[range.first]}; }

  bool flip_one_at(Dart ring) {
    std::vector<Dart> darts;
    embedding_.for_each_around(ring, [&](Dart dart) { darts.push_back(dart); });
    const std::vector<std::uint32_t> around = [&] {
      std::vector<std::uint32_t> found;
      found.reserve(darts.size());
      for (const Dart dart : darts) corners_[found.emplace_back(faces_.left_of[dart])] = dart;
      return found;
    }();
    const bool has_flipped = std::ranges::any_of(darts, [&](Dart dart) { return flip_one_beside(dart); });
    for (const std::uint32_t face : around) corners_[face] = kNoDart;
    return has_flipped;
  }

  /// Walks the face on the left of `start`, to a vertex that is also on another face at the origin of `start`.
  bool flip_one_beside(Dart start) {
    Dart dart = start;
    Index left_side = 0;
    for (Index steps = 0; steps < kLongestSide && embedding_.along_face(dart) != start;
         ++steps, --budget_, dart = embedding_.along_face(dart)) {
      left_side += widths_[dart / 2];
      const Dart back = reversed(dart);
      if (degrees_[back] > std::max(degrees_[start], kHubDegree)) continue;
      const Dart onward = embedding_.previous[back];
      for (Dart last = embedding_.next[back]; last != onward; last = embedding_.next[last], --budget_) {
        const Dart corner = corners_[faces_.left_of[last]];
        if (corner != kNoDart && embedding_.next[corner] != start &&
            flip_if_better({{embedding_.next[corner], start}, {back, last}}, left_side))
          return true;
      }
    }
    return false;
  }

  /// From whichever end of the face is nearer.
  std::optional<Index> right_side_of(const Piece& piece) {
    const Dart end = embedding_.previous[piece.near.first];
    Dart own = piece.far.last;
    Dart other = end;
    Index own_side = 0;
    Index other_side = 0;
    for (Index steps = 0; steps <= largest_piece_; ++steps, --budget_) {
      if (own == end) return own_side;
      if (other == piece.far.last) return faces_.lengths[faces_.left_of[end]] - other_side;
      own_side += widths_[own / 2];
      other_side += widths_[other / 2];
      own = embedding_.along_face(own);
      other = embedding_.along_face(other);
    }
    return std::nullopt;
  }

  bool flip_if_better(const Piece& piece, Index left_side) {
    const std::uint32_t left = faces_.left_of[piece.near.last];
    const std::uint32_t right = faces_.left_of[piece.far.last];
    const std::optional<Index> right_side = right_side_of(piece);
    if (!right_side) return false;
    const Index change = *right_side - left_side;
    const Index surplus = (faces_.lengths[left] - left_side) - (faces_.lengths[right] - *right_side);
    if (change * surplus <= 0) return false;
    // Turning over all the rest gives the mirror image, so whichever is smaller is turned.
    const Piece rest{others(piece.near), others(piece.far)};
    for (Index limit = kLongestSide; limit < 2 * largest_piece_; limit *= 2) {
      if (flip(piece, limit)) {
        faces_.lengths[left] += change;
        faces_.lengths[right] -= change;
        return true;
      }
      if (flip(rest, limit)) {
        faces_.lengths[left] -= surplus;
        faces_.lengths[right] += surplus;
        return true;
      }
    }
    return false;
  }

  /// Empty if there are more than `limit`.
  std::vector<Dart> darts_of(const Piece& piece, Index limit) {
    std::vector<Dart> darts;
    const auto take = [&](Dart first, Dart last) {
      for (Dart dart = first; std::ssize(darts) <= limit; dart = embedding_.next[dart]) {
        darts.push_back(dart);
        is_taken_[dart] = true;
        if (dart == last) return;
      }
    };
    take(piece.near.first, piece.near.last);
    take(piece.far.first, piece.far.last);
    for (std::size_t head = 0; head < darts.size();)
      if (const Dart back = reversed(darts[head++]); !is_taken_[back]) take(back, embedding_.previous[back]);
    for (const Dart dart : darts) is_taken_[dart] = false;
    budget_ -= std::ssize(darts);
    return std::ssize(darts) > limit ? std::vector<Dart>() : darts;
  }

  bool flip(const Piece& piece, Index limit) {
    const std::vector<Dart> darts = darts_of(piece, limit);
    if (darts.empty()) return false;
    const std::uint32_t left = faces_.left_of[piece.near.last];
    const std::uint32_t right = faces_.left_of[piece.far.last];
    const Piece rest{others(piece.near), others(piece.far)};
    for (const Dart dart : darts) {
      std::swap(embedding_.next[dart], embedding_.previous[dart]);
      std::uint32_t& face = faces_.left_of[dart];
      face = face == left ? right : (face == right ? left : face);
    }
    for (const Dart dart : darts)
      if (dart < reversed(dart)) std::swap(faces_.left_of[dart], faces_.left_of[reversed(dart)]);
    for (const auto& [own, other] : {std::pair{piece.near, rest.near}, {piece.far, rest.far}}) {
      embedding_.link(other.last, own.last);
      embedding_.link(own.first, other.first);
    }
    return true;
  }

  Embedding& embedding_;
  std::span<const Index> widths_;
  Faces faces_;
  std::vector<Dart> degrees_;  ///< Of each dart's ring.
  std::vector<Dart> rings_;    ///< A dart of each ring that has three or more.
  std::vector<Dart> corners_;  ///< For each face at the ring in hand, the dart there that has it on the left.
  std::vector<bool> is_taken_;
  Index budget_;
  Index largest_piece_ = 0;
};

}  // namespace

void shorten_faces(Embedding& embedding, std::span<const Index> widths) { FaceFlipper(embedding, widths).run(); }

}  // namespace isogon::host
