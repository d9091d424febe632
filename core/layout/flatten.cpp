#include "core/layout/flatten.hpp"

#include "core/text/diagnostic.hpp"

namespace cairo {

FlatLayout flatten(const ByCell<Cell>& cells, const Cell& top) {
  constexpr size_t most_occurrences = 1'000'000;
  FlatLayout flat{.nets = top.nets};
  Occurrence& root = flat.occurrences.emplace_back(Occurrence{.cell = &top, .where = top.where});
  for (const NetId net : top.nets.ids()) root.nets.push_back(net);

  // The list grows as it is walked.
  for (size_t position = 0; position < flat.occurrences.size(); ++position) {
    const OccurrenceId next(position);
    if (position > most_occurrences)
      fail(Code::limit_exceeded, top.where, "the layout has more than {} instances", most_occurrences);
    for (const Instance& instance : flat.occurrences[next].cell->instances) {
      const Occurrence& parent = flat.occurrences[next];
      const Cell& cell = cells[instance.cell];
      Occurrence child{&cell,    parent.transform.after(instance.transform), {}, parent.path, instance.where,
                       &instance};
      if (cell.is_module) child.path += instance.name + "/";
      for (const NetId net : cell.nets.ids()) {
        if (instance.nets.has(net)) {
          child.nets.push_back(parent.flat(instance.nets[net]));
        } else {
          child.nets.push_back(flat.nets.add(child.path + cell.nets[net]));
        }
      }
      flat.occurrences.push_back(std::move(child));
    }
  }
  return flat;
}

}  // namespace cairo
