#include "core/layout/flatten.hpp"

#include "core/text/diagnostic.hpp"

namespace cairo {

FlatLayout flatten(const std::vector<Cell>& cells, const Cell& top) {
  constexpr size_t most_occurrences = 1'000'000;
  FlatLayout flat{.nets = top.nets};
  Occurrence& root = flat.occurrences.emplace_back(Occurrence{.cell = &top, .where = top.where});
  for (size_t net = 0; net < top.nets.size(); ++net) root.nets.push_back(static_cast<NetId>(net));

  for (size_t next = 0; next < flat.occurrences.size(); ++next) {
    if (next > most_occurrences)
      fail(Code::limit_exceeded, top.where, "the layout has more than {} instances", most_occurrences);
    for (const Instance& instance : flat.occurrences[next].cell->instances) {
      const Occurrence& parent = flat.occurrences[next];
      const Cell& cell = cells[instance.cell];
      Occurrence child{&cell,    parent.transform.after(instance.transform), {}, parent.path, instance.where,
                       &instance};
      if (cell.is_module) child.path += instance.name + "/";
      for (size_t net = 0; net < cell.nets.size(); ++net) {
        if (net < instance.nets.size()) {
          child.nets.push_back(parent.flat(instance.nets[net]));
        } else {
          child.nets.push_back(static_cast<NetId>(flat.nets.size()));
          flat.nets.push_back(child.path + cell.nets[net]);
        }
      }
      flat.occurrences.push_back(std::move(child));
    }
  }
  return flat;
}

}  // namespace cairo
