#include "wend/recordings/bag/sqlite.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <cstdlib>
#include <fstream>
#include <map>

#include "wend/base/try.hpp"
#include "wend/recordings/bag/sqlite_salvage.hpp"

namespace wend::recordings {
namespace {

namespace fs = std::filesystem;
using Statement = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;

constexpr std::uintmax_t kMaxCopyBytes = std::uintmax_t{64} << 30;

/// A database in a temporary folder that lasts as long as the object.
class DatabaseCopy {
 public:
  DatabaseCopy() = default;
  DatabaseCopy(const DatabaseCopy&) = delete;
  DatabaseCopy& operator=(const DatabaseCopy&) = delete;
  ~DatabaseCopy() {
    std::error_code ignored;
    if (!folder_.empty()) fs::remove_all(folder_, ignored);
  }

  static bool is_needed(const fs::path& file) {
    std::string head(kSqliteMark.size(), 0);
    std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head));
    return head != kSqliteMark || holds_bytes(file.string() + "-wal") || holds_bytes(file.string() + "-journal");
  }

  Result<fs::path> make(ByteStream& bytes, const fs::path& file) {
    const auto no_room = [&] {
      return refuse({file}, "the temporary folder has no room to unpack it, or it is over the limit of 64 GiB",
                    "set TMPDIR to a larger folder, or unpack it with zstd");
    };
    std::error_code error;
    std::string name = fs::temp_directory_path(error) / "wend-bag-XXXXXX";
    if (error || mkdtemp(name.data()) == nullptr) return no_room();
    folder_ = name;
    const fs::path copy = folder_ / "bag.db3";
    const std::uintmax_t room = std::min(kMaxCopyBytes, fs::space(folder_, error).available / 10 * 9);
    std::ofstream out(copy, std::ios::binary);
    std::string block(std::size_t{1} << 18, 0);
    for (std::uintmax_t size = 0, count = 0; (count = bytes.read(block)) > 0;) {
      size += count;
      if (size > room || !out.write(block.data(), static_cast<std::streamsize>(count)).flush()) return no_room();
    }
    for (const char* journal : {"-wal", "-journal"}) {
      if (!holds_bytes(file.string() + journal)) continue;
      std::ofstream journal_out(copy.string() + journal, std::ios::binary);
      if (!(journal_out << std::ifstream(file.string() + journal, std::ios::binary).rdbuf()).flush()) return no_room();
    }
    return copy;
  }

 private:
  static bool holds_bytes(const fs::path& file) {
    std::error_code error;
    return fs::file_size(file, error) > 0 && !error;
  }

  fs::path folder_;
};

/// SQLite takes no lock on an immutable file, and makes no other file beside it.
std::string immutable_uri(const fs::path& file) {
  std::string uri = "file:";
  for (const unsigned char letter : file.string()) uri += fmt::format("%{:02X}", letter);
  return uri + "?immutable=1";
}

std::string_view column_bytes(sqlite3_stmt* row, int column) {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(row, column));
  return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(row, column))};
}

class SqliteFile final : public Bag {
 public:
  explicit SqliteFile(const fs::path& file) : file_(file), readable_(file) {}

  Result<void> open(ByteStream& bytes) {
    const bool copied = DatabaseCopy::is_needed(file_);
    if (copied) {
      WEND_TRY(readable_, copy_.make(bytes, file_));
    }
    sqlite3* opened = nullptr;
    sqlite3_open_v2((copied ? readable_.string() : immutable_uri(file_)).c_str(), &opened,
                    copied ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, nullptr);
    database_.reset(opened);
    sqlite3_limit(opened, SQLITE_LIMIT_LENGTH, kMaxRecordBytes);
    sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);  // A view can run for ever.
    // Without this SQLite refuses a file that is shorter than its header says.
    sqlite3_db_config(opened, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, nullptr);
    WEND_CHECK(read_topics());
    const Statement last = prepare("SELECT max(id) FROM messages");
    if (sqlite3_step(last.get()) == SQLITE_ROW) last_id_ = sqlite3_column_int64(last.get(), 0);
    rows_ = prepare("SELECT id, topic_id, timestamp, data FROM messages ORDER BY id");
    if (!rows_) return not_a_bag();
    if (is_cut_short(readable_)) start_salvage();
    return {};
  }

  Result<bool> next(BagMessage& message) override {
    while (const auto row = next_row()) {
      id_ = row->id;
      const auto topic = topics_.find(row->topic_id);
      if (topic == topics_.end()) continue;
      message = {topic->second.first, topic->second.second, row->timestamp, row->data};
      return true;
    }
    return false;
  }

  [[nodiscard]] double progress() const override {
    if (salvage_) return salvage_->progress();
    return last_id_ > 0 ? static_cast<double>(id_) / static_cast<double>(last_id_) : 0;
  }

 private:
  Statement prepare(const char* sql) {
    sqlite3_stmt* statement = nullptr;
    sqlite3_prepare_v2(database_.get(), sql, -1, &statement, nullptr);
    return {statement, sqlite3_finalize};
  }

  tl::unexpected<Diagnostic> not_a_bag() {
    return refuse({file_},
                  fmt::format("this database is not a readable ROS 2 bag: {}", sqlite3_errmsg(database_.get())));
  }

  Result<void> read_topics() {
    const Statement rows = prepare("SELECT id, substr(name, 1, 1024), substr(type, 1, 1024) FROM topics");
    if (!rows) return not_a_bag();
    while (sqlite3_step(rows.get()) == SQLITE_ROW) {
      topics_[sqlite3_column_int64(rows.get(), 0)] = {std::string(column_bytes(rows.get(), 1)),
                                                      std::string(column_bytes(rows.get(), 2))};
      if (topics_.size() > kMaxTopics) return refuse({file_}, "the bag has more than the limit of 10,000 topics");
    }
    return {};
  }

  void start_salvage() {
    warn({file_}, "the bag was cut short or damaged, and is read up to the cut");
    salvage_.emplace(readable_, id_);
  }

  std::optional<MessageRow> next_row() {
    if (!salvage_ && rows_) {
      sqlite3_stmt* row = rows_.get();
      const int status = sqlite3_step(row);
      if (status == SQLITE_ROW) {
        return MessageRow{sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1), sqlite3_column_int64(row, 2),
                          column_bytes(row, 3)};
      }
      rows_.reset();
      if (status != SQLITE_DONE) start_salvage();
    }
    return salvage_ ? salvage_->next() : std::nullopt;
  }

  fs::path file_;
  fs::path readable_;
  DatabaseCopy copy_;
  std::unique_ptr<sqlite3, decltype(&sqlite3_close)> database_{nullptr, sqlite3_close};
  Statement rows_{nullptr, sqlite3_finalize};
  std::optional<SqliteSalvage> salvage_;
  std::map<std::int64_t, std::pair<std::string, std::string>> topics_;  // Name and type.
  std::int64_t id_ = 0;
  std::int64_t last_id_ = 0;
};

}  // namespace

Result<std::unique_ptr<Bag>> read_sqlite(std::unique_ptr<ByteStream> bytes, const fs::path& file) {
  auto bag = std::make_unique<SqliteFile>(file);
  WEND_CHECK(bag->open(*bytes));
  return bag;
}

}  // namespace wend::recordings
