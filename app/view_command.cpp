#include <chrono>
#include <sstream>
#include <thread>
#include <utility>

#include "app/common.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "formats/viewer/page.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

fs::path page_path(const Arguments& arguments, const Page& page) {
  const std::string extension = lower_case(fs::path(arguments.output).extension().string());
  if (extension == ".html" || extension == ".htm") return arguments.output;
  return fs::path(arguments.output) / (plain_name(page.cell) + ".html");
}

void announce_page(const Page& page, const fs::path& path, Console console) {
  console.errors << page.warnings << page.violations;
  console.out << fmt::format("{}: checks {}; open {}\n", page.cell,
                             page.violations.empty() ? "clean" : "fail", path.string())
              << std::flush;
}

/// Polls, since editors save in many ways and network folders send no events.
class Watcher {
 public:
  Watcher(const Arguments& arguments, Console console)
      : arguments_(arguments), console_(console), setup_(setup_of(arguments)) {
    for (const std::string& name :
         {setup_.netlist.name, setup_.layout_template.name, setup_.technology.name, arguments.outline})
      seen_[name] = {};
  }

  [[noreturn]] void run() {
    constexpr int ticks_between_retries = 10;
    look();
    rebuild();
    for (int tick = 1;; ++tick) {
      pause();
      // A design that does not load may be waiting for a file that it has not named yet.
      if (!look() && (has_loaded_ || tick % ticks_between_retries != 0)) continue;
      // A save may take several writes.
      do pause();
      while (look());
      rebuild();
    }
  }

 private:
  using Version = std::pair<fs::file_time_type, uintmax_t>;

  static void pause() { std::this_thread::sleep_for(std::chrono::milliseconds(100)); }
  static Version version_of(const std::string& name) {
    std::error_code ignored;
    return {fs::last_write_time(name, ignored), fs::file_size(name, ignored)};
  }

  /// Whether any file has changed since the last look.
  bool look() {
    bool has_changed = false;
    for (auto& [name, version] : seen_) {
      const Version now = version_of(name);
      if (std::exchange(version, now) != now) has_changed = true;
    }
    return has_changed;
  }

  void watch(const Design& design) {
    for (const std::string& name : design.source_files()) seen_.try_emplace(name, version_of(name));
  }

  void rebuild() {
    std::ostringstream error;
    std::optional<Design> design;
    try {
      watch(design.emplace(setup_));
      publish(design->view(sizing_of(*design, arguments_), arguments_.shapes));
    } catch (...) {
      report_error(error);
    }
    has_loaded_ = design.has_value();
    if (design) watch(*design);  // Its artwork is known only now.
    if (error.str() == std::exchange(error_, error.str()) || error_.empty()) return;
    console_.errors << error_
                    << (path_.empty() ? "waiting for a change\n" : "the page keeps the last layout\n")
                    << std::flush;
    try {
      if (!path_.empty()) write_file(status_path(), watch_status(stamp_, error_));
    } catch (...) {
      report_error(console_.errors);
    }
  }

  fs::path status_path() const { return fs::path(path_).replace_extension(".status.js"); }

  void publish(const Page& page) {
    // An open browser knows only the first name.
    if (path_.empty()) path_ = page_path(arguments_, page);
    const std::string stamp = fmt::format("{:x}", std::hash<std::string>()(page.html));
    write_file(path_, watching_page(page.html, status_path().filename().string(), stamp));
    write_file(status_path(), watch_status(stamp_ = stamp, {}));
    announce_page(page, path_, console_);
  }

  const Arguments& arguments_;
  Console console_;
  Setup setup_;
  std::map<std::string, Version> seen_;
  fs::path path_;
  std::string stamp_;
  std::string error_;
  bool has_loaded_ = false;
};

}  // namespace

int view_command(const Arguments& arguments, Console console) {
  if (arguments.watch) {
    Watcher watcher(arguments, console);
    console.out << "watching for changes; Ctrl-C stops\n" << std::flush;
    watcher.run();
  }
  const Design design(setup_of(arguments));
  const Page page = design.view(sizing_of(design, arguments), arguments.shapes);
  write_file(page_path(arguments, page), page.html);
  announce_page(page, page_path(arguments, page), console);
  return page.violations.empty() ? 0 : 1;
}

}  // namespace cairo
