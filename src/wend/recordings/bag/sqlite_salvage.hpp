#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

namespace wend::recordings {

/// A row of a bag's `messages` table.
struct MessageRow {
  std::int64_t id = 0;
  std::int64_t topic_id = 0;
  std::int64_t timestamp = 0;
  std::string_view data;
};

/// Whether a database is shorter than its header says.
[[nodiscard]] bool is_cut_short(const std::filesystem::path& database);

/// Reads the messages straight from a database's leaf pages (sqlite.org/fileformat.html). SQLite itself reaches them
/// only through the pages above, which are written later and so are the first to be lost with the end of a file.
class SqliteSalvage {
 public:
  SqliteSalvage(const std::filesystem::path& database, std::int64_t after_id);

  /// The row's data lasts until the next call.
  [[nodiscard]] std::optional<MessageRow> next();
  [[nodiscard]] double progress() const;

 private:
  struct Cell {
    std::int64_t id = 0;
    std::uint32_t page = 0;
    std::uint16_t offset = 0;
  };

  /// False unless the whole page is there. Pages count from 1.
  bool load(std::uint32_t page);
  void index_leaf(std::uint32_t page, std::int64_t after_id);
  bool gather_payload(const Cell& cell);

  std::ifstream file_;
  std::size_t page_bytes_ = 0;
  std::size_t usable_bytes_ = 0;
  std::uint64_t file_bytes_ = 0;
  std::string page_;
  std::string payload_;
  std::vector<Cell> cells_;
  std::size_t next_cell_ = 0;
};

}  // namespace wend::recordings
