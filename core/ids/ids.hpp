#pragma once

#include "core/ids/id.hpp"

namespace cairo {

/// A net of one circuit, cell or flat layout.
using NetId = Id<struct NetTag>;
constexpr NetId no_net;
template <class Value>
using ByNet = IdTable<NetId, Value>;

/// A mask of a technology.
using LayerId = Id<struct LayerTag>;
constexpr LayerId no_layer;
template <class Value>
using ByLayer = IdTable<LayerId, Value>;

/// A kind of contact or via of a technology.
using CutId = Id<struct CutTag>;
constexpr CutId no_cut;

/// A terminal of a device, by its position on the netlist's card.
using TerminalId = Id<struct TerminalTag>;
template <class Value>
using ByTerminal = IdTable<TerminalId, Value>;

/// A subcircuit's ports are its first nets, in the order of a call's terminals.
constexpr TerminalId terminal_of(NetId port) { return TerminalId(port.index()); }

/// An instance within one cell. A module's devices are the first instances of its cell, and have their ids.
using InstanceId = Id<struct InstanceTag>;
template <class Value>
using ByInstance = IdTable<InstanceId, Value>;

/// A cell of a symbolic layout.
using CellId = Id<struct CellTag>;
template <class Value>
using ByCell = IdTable<CellId, Value>;

/// An instance as the top cell sees it, with its whole path. The top itself is the first.
using OccurrenceId = Id<struct OccurrenceTag>;

}  // namespace cairo
