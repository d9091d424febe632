#pragma once

#include "generators/fingers/folding.hpp"
#include "generators/fingers/frame.hpp"

namespace cairo {

/// A row of gates between columns of diffusion.
struct FingerRow {
  static constexpr int dummy = -1;
  static constexpr int gap =
      -2;  ///< No gate and no channel. Two of these round a column on no_net part the diffusion.

  explicit FingerRow(NetId first_column) : columns{first_column} {}
  void add(int element, NetId next_column) {
    gates.push_back(element);
    columns.push_back(next_column);
  }

  std::vector<NetId> columns;
  std::vector<int> gates;  ///< For each, the element that it belongs to, or `dummy`.
};

/// Transistors on shared diffusion. A generator chooses the foldings and the order of the fingers,
/// and this class does the rest.
class FingerArray : public Generator {
 public:
  Cell draw(size_t shape) const final;

 protected:
  FingerArray(Request request, bool as_pair);

  /// A folding's rows from the bottom, without end dummies.
  virtual std::vector<FingerRow> rows(const Folding& folding) const = 0;

  /// Whether the columns can carry the current of an element that has `share` fingers for each of the
  /// folding's.
  bool carries_current(const Folding& folding, const Element& element, int share = 1) const;
  /// `gates` counts one row's, with the `dummies` among them and without end dummies.
  void offer(const Folding& folding, int gates, int dummies = 0);
  void require_a_shape(const FoldingLimits& limits) const;

  ArrayStyle style_;

 private:
  /// Dummies among the fingers would meet both bars, so they leave only the plain style.
  const ArrayStyle& style_for(const Folding& folding, bool has_inner_dummies = false) const;

  struct Offer {
    Folding folding;
    ArraySize size;
    const ArrayStyle* style;
  };
  std::unique_ptr<ArrayStyle> two_ended_style_;  ///< Null if the gates cannot be contacted at both ends.
  std::vector<Offer> shapes_;
};

/// These two fill the cell for the rows given, which include any end dummies.
void draw_rows(Cell& cell, const ArrayStyle& style, const Frame& frame, const std::vector<FingerRow>& rows);
void record_devices(Cell& cell, const Request& request, const ArrayStyle& style, const Frame& frame,
                    const std::vector<FingerRow>& rows);

}  // namespace cairo
