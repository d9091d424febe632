#include "flows/simulate/table_cache.hpp"

#include <unistd.h>

#include <cstring>
#include <fstream>

#include "core/text/diagnostic.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

constexpr int format_version = 1;

std::optional<fs::path> entry_for(uint64_t key) {
  const char* cache = std::getenv("XDG_CACHE_HOME");
  const char* home = std::getenv("HOME");
  const bool is_chosen = cache != nullptr && *cache != '\0';
  if (!is_chosen && home == nullptr) return std::nullopt;
  return (is_chosen ? fs::path(cache) : fs::path(home) / ".cache") / "cairo_layout" / "devices" /
         fmt::format("{:016x}.{}", key, format_version);
}

template <class Item>
std::string_view bytes_of(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

std::string checksum(std::string_view bytes) { return fmt::format("{:016x}", stable_hash(bytes)); }

}  // namespace

bool load_cached(uint64_t key, DeviceTable& table) {
  const std::optional<fs::path> path = entry_for(key);
  std::string bytes;
  if (!path || !DiagnosticLog().attempt([&] { bytes = read_bytes(*path); })) return false;
  const size_t samples = bytes_of(table.samples).size();
  const size_t size = samples + bytes_of(table.junctions).size();
  if (bytes.size() < size || bytes.substr(size) != checksum(std::string_view(bytes).substr(0, size)))
    return false;
  std::memcpy(table.samples.data(), bytes.data(), samples);
  std::memcpy(table.junctions.data(), bytes.data() + samples, size - samples);
  return true;
}

void store_in_cache(uint64_t key, const DeviceTable& table) {
  const std::optional<fs::path> path = entry_for(key);
  if (!path) return;
  std::error_code ignored;
  fs::create_directories(path->parent_path(), ignored);
  // Another run may be reading, so the entry appears whole or not at all.
  const fs::path draft = fmt::format("{}.{}.tmp", path->string(), getpid());
  const std::string bytes = std::string(bytes_of(table.samples)).append(bytes_of(table.junctions));
  if (std::ofstream(draft, std::ios::binary) << bytes << checksum(bytes) << std::flush)
    fs::rename(draft, *path, ignored);
  fs::remove(draft, ignored);
}

}  // namespace cairo
