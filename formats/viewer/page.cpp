#include "formats/viewer/page.hpp"

#include "core/text/strings.hpp"
#include "formats/viewer/layout_data.hpp"

namespace cairo {
namespace {

#include "page_parts.inc"

/// JSON that cannot end or confuse the script element round it. '<' occurs only within strings.
std::string script_safe(const Json& value) {
  std::string safe;
  for (const char c : value.dump(-1, ' ', true, Json::error_handler_t::replace)) {
    if (c == '<') {
      safe += "\\u003c";
    } else {
      safe += c;
    }
  }
  return safe;
}

/// In one pass, so that nothing in a value is taken for a slot.
std::string filled(std::string_view text, const std::map<std::string, std::string, std::less<>>& slots) {
  std::string result;
  for (size_t open = 0; (open = text.find("{{")) != std::string_view::npos;) {
    const size_t close = text.find("}}", open);
    result.append(text.substr(0, open)).append(slots.find(text.substr(open + 2, close - open - 2))->second);
    text.remove_prefix(close + 2);
  }
  return result.append(text);
}

}  // namespace

std::string write_page(const std::vector<ViewedLayout>& layouts, size_t first_shown,
                       const std::vector<Point>& curve, const std::vector<Source>& sources) {
  const Extracted& shown = layouts[first_shown].extracted;
  const std::vector<Paint> paints = palette(shown.tech);
  Json data{{"cell", shown.top().name}, {"technology", shown.tech.name}, {"firstShown", first_shown}};
  for (const Paint& paint : paints) {
    const Layer& layer = shown.tech[paint.layer];
    data["layers"].push_back({{"name", layer.name},
                              {"colour", paint.colour},
                              {"opacity", paint.opacity},
                              {"conducts", layer.level >= 0}});
  }
  for (const Source& source : sources)
    data["sources"].push_back(
        {{"name", std::filesystem::path(source->name).filename().string()}, {"text", source->text}});
  for (const Point& size : curve) data["curve"].push_back({size.x.nm(), size.y.nm()});
  const LineNumbers line_of(sources);
  for (const ViewedLayout& layout : layouts) data["layouts"].push_back(layout_data(layout, paints, line_of));
  return filled(page_html, {{"title", xml_escaped(shown.top().name + " on " + shown.tech.name)},
                            {"style", std::string(page_style)},
                            {"data", script_safe(data)},
                            {"script", std::string(page_script)}});
}

std::string watching_page(const std::string& html, const std::string& status_file, const std::string& stamp) {
  return std::string(html).insert(html.rfind("</body>"), "<script>watch(" + script_safe(status_file) + ", " +
                                                             script_safe(stamp) + ");</script>\n");
}

std::string watch_status(const std::string& stamp, const std::string& error) {
  return "onStatus(" + script_safe(stamp) + ", " + script_safe(error) + ");\n";
}

}  // namespace cairo
