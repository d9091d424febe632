#include <algorithm>

#include "core/text/strings.hpp"
#include "formats/exports/exports.hpp"
#include "formats/exports/ports.hpp"

namespace cairo {
namespace {

/// Those of SystemVerilog, which include Verilog's, each between spaces.
constexpr std::string_view keywords =
    " accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before "
    "begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle checker class "
    "clocking cmos config const constraint context continue cover covergroup coverpoint cross deassign "
    "default defparam design disable dist do edge else end endcase endchecker endclass endclocking "
    "endconfig endfunction endgenerate endgroup endinterface endmodule endpackage endprimitive endprogram "
    "endproperty endsequence endspecify endtable endtask enum event eventually expect export extends "
    "extern final first_match for force foreach forever fork forkjoin function generate genvar global "
    "highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include "
    "initial inout input inside instance int integer interconnect interface intersect join join_any "
    "join_none large let liblist library local localparam logic longint macromodule matches medium "
    "modport module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or "
    "output package packed parameter pmos posedge primitive priority program property protected pull0 "
    "pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence "
    "rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 "
    "rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal "
    "showcancelled signed small soft solve specify specparam static string strong strong0 strong1 struct "
    "super supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time "
    "timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union "
    "unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait wait_order "
    "wand weak weak0 weak1 while wildcard wire with within wor xnor xor ";

/// Escaped, unless it is a simple identifier.
std::string verilog_name(const std::string& name) {
  const auto is_printable = [](char c) { return c > ' ' && c <= '~'; };
  if (name.empty() || !std::ranges::all_of(name, is_printable))
    fail(Code::unexportable, {}, "Verilog cannot hold the name '{}'", name);
  const bool is_simple = std::ranges::all_of(name, is_word_character) && (name[0] < '0' || name[0] > '9');
  return is_simple && keywords.find(" " + name + " ") == std::string_view::npos ? name : "\\" + name + " ";
}

std::string tied_outputs(const Extracted& extracted) {
  std::string text;
  for (const TiedPort& port : extracted.top().tied_ports) {
    if (direction_of(extracted, port.name) == "output" && use_of(extracted, port.net) != PortUse::signal)
      text += fmt::format("  assign {} = {};\n", port.name, extracted.name(port.net));
  }
  return text;
}

}  // namespace

std::string write_verilog(const Extracted& extracted) {
  std::vector<std::string> supplies;
  std::vector<std::string> signals;
  for (const PortGroup& port : port_groups(extracted)) {
    const std::string range =
        port.lowest_bit ? fmt::format("[{}:{}] ", port.highest_bit(), *port.lowest_bit) : "";
    const std::string direction = direction_of(
        extracted, port.lowest_bit ? fmt::format("{}[{}]", port.name, *port.lowest_bit) : port.name);
    // A tile always has its supplies.
    (port.use == PortUse::signal || extracted.tile != nullptr ? signals : supplies)
        .push_back(fmt::format("  {} wire {}{}", direction, range, verilog_name(port.name)));
  }
  if (extracted.tile != nullptr)
    return fmt::format("module {} (\n{}\n);\n{}endmodule\n", verilog_name(extracted.top().name),
                       joined(signals, ",\n"), tied_outputs(extracted));
  std::string text = "(* blackbox *)\nmodule " + verilog_name(extracted.top().name) + " (\n";
  if (!supplies.empty())
    text += "`ifdef USE_POWER_PINS\n" + joined(supplies, ",\n") + (signals.empty() ? "" : ",") + "\n`endif\n";
  if (!signals.empty()) text += joined(signals, ",\n") + '\n';
  return text + ");\nendmodule\n";
}

}  // namespace cairo
