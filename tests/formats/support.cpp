#include "formats/support.hpp"

#include <gtest/gtest.h>
#include <zlib.h>
#include <zstd.h>

#include <barrier>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <thread>

#include "formats/list_scan.hpp"

namespace gdi::formats {
namespace {

class ThreadExchange final : public fabric::Exchange {
public:
    ThreadExchange(std::vector<Buffer>& slots, std::barrier<>& barrier, uint32_t part)
        : slots_(slots), barrier_(barrier), part_(part) {}

    std::vector<Buffer> exchange(Bytes mine) override {
        slots_[part_].assign(mine.begin(), mine.end());
        barrier_.arrive_and_wait();
        std::vector<Buffer> all = slots_;
        barrier_.arrive_and_wait();
        return all;
    }

private:
    std::vector<Buffer>& slots_;
    std::barrier<>& barrier_;
    uint32_t part_;
};

std::string without_folder(std::string text, const std::string& path) {
    const std::string folder = path.substr(0, path.rfind('/') + 1);
    for (size_t at = 0; !folder.empty() && (at = text.find(folder)) != std::string::npos;)
        text.erase(at, folder.size());
    return text;
}

}  // namespace

Folder::Folder() : path_(testing::TempDir() + "gdi-formats-XXXXXX") {
    EXPECT_NE(mkdtemp(path_.data()), nullptr);
}

Folder::~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string Folder::write(const std::string& name, std::string_view content) const {
    const std::filesystem::path path = path_ + '/' + name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << content;
    return path;
}

void run_team(uint32_t parts, const std::function<void(const Team&)>& body) {
    std::vector<Buffer> slots(parts);
    std::barrier<> barrier(parts);
    std::vector<std::jthread> threads;
    threads.reserve(parts);
    for (uint32_t part = 0; part < parts; ++part) {
        threads.emplace_back([&, part] {
            ThreadExchange exchange(slots, barrier, part);
            body({part, parts, &exchange});
        });
    }
}

void PrintTo(const Outcome& outcome, std::ostream* out) {
    *out << outcome.code << ' ' << outcome.message << testing::PrintToString(outcome.rows)
         << testing::PrintToString(outcome.lines) << testing::PrintToString(outcome.skipped)
         << testing::PrintToString(outcome.notices);
}

Outcome read_with(uint32_t parts, const std::string& path, const ReadPart& read) {
    std::vector<PartRows> found(parts);
    std::vector<Status> ends(parts);
    run_team(parts, [&](const Team& team) { ends[team.part] = read(team, found[team.part]); });
    for (const Status& end : ends) EXPECT_EQ(end.message(), ends[0].message());

    Outcome outcome;
    outcome.code = ends[0].code();
    outcome.message = without_folder(std::string(ends[0].message()), path);
    if (!ends[0].ok()) return outcome;
    const Summary& summary = found.back().summary;
    for (const PartRows& part : found) {
        outcome.rows.insert(outcome.rows.end(), part.rows.begin(), part.rows.end());
        for (const Position position : part.positions) outcome.lines.push_back(summary.line(position));
    }
    EXPECT_EQ(summary.rows, outcome.rows.size());
    for (const std::string& row : summary.skipped_rows) outcome.skipped.push_back(without_folder(row, path));
    for (const std::string& notice : summary.notices) outcome.notices.push_back(without_folder(notice, path));
    return outcome;
}

Outcome read_with_any_parts(const std::string& path, const ReadPart& read) {
    Outcome alone = read_with(1, path, read);
    for (uint32_t parts = 2; parts <= 8; ++parts) EXPECT_EQ(read_with(parts, path, read), alone) << parts << " parts";
    return alone;
}

ReadPart list_reading(const std::string& path, const ReadOptions& options, Entity entity) {
    return [=](const Team& team, PartRows& found) -> Status {
        Input input;
        ListPlan plan;
        GDI_TRY(input.open(path, {options.encoding}, team));
        GDI_TRY(plan_list(input, entity, options, plan));
        input.read_once();
        ListScan reader(input, plan, entity, bad_rows_for(options.skip_bad_rows));
        for (auto rows = reader.next(); !rows.empty(); rows = reader.next()) {
            for (const ListRow& row : rows) {
                std::string text(row.source);
                for (const std::string_view field : {row.target, row.weight, row.time}) {
                    if (!field.empty()) text.append(">").append(field);
                }
                found.rows.push_back(std::move(text));
                found.positions.push_back(row.position);
            }
        }
        return reader.finish(found.summary);
    };
}

Outcome read_list(std::string_view content, const ReadOptions& options, Entity entity) {
    const Folder folder;
    const std::string path = folder.write("f", content);
    return read_with_any_parts(path, list_reading(path, options, entity));
}

ReadPart spec_reading(const std::string& path, const SpecCsvOptions& options) {
    return [=](const Team& team, PartRows& found) -> Status {
        SpecCsvReader reader;
        GDI_TRY(reader.open(path, options, team));
        for (auto rows = reader.next(); !rows.empty(); rows = reader.next()) {
            for (const SpecRow& row : rows) {
                std::string& text = found.rows.emplace_back();
                for (const SpecField& field : row.fields) {
                    if (field.text == "no") reader.reject(row.position, "no number");
                    text += field.text;
                    for (const std::string_view element : field.elements) text += fmt::format("[{}]", element);
                    text += ' ';
                }
                found.positions.push_back(row.position);
            }
        }
        GDI_TRY(reader.finish());
        found.summary = reader.summary();
        return {};
    };
}

std::string gzip_of(std::string_view text) {
    z_stream state{};
    deflateInit2(&state, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    std::string in(text);
    std::string out(deflateBound(&state, in.size()), '\0');
    state.next_in = reinterpret_cast<Bytef*>(in.data());
    state.avail_in = static_cast<uInt>(in.size());
    state.next_out = reinterpret_cast<Bytef*>(out.data());
    state.avail_out = static_cast<uInt>(out.size());
    EXPECT_EQ(deflate(&state, Z_FINISH), Z_STREAM_END);
    out.resize(state.total_out);
    deflateEnd(&state);
    return out;
}

std::string zstd_of(std::string_view text) {
    std::string out(ZSTD_compressBound(text.size()), '\0');
    out.resize(ZSTD_compress(out.data(), out.size(), text.data(), text.size(), 1));
    return out;
}

std::string utf16_of(std::u16string_view text, bool big_endian) {
    std::string out;
    for (const char16_t unit : text) {
        out += static_cast<char>(big_endian ? unit >> 8 : unit);
        out += static_cast<char>(big_endian ? unit : unit >> 8);
    }
    return out;
}

std::string data_path(const std::string& name) {
    const char* root = std::getenv("GDI_TEST_DATA");
    const std::string path = root == nullptr ? "" : root + ('/' + name);
    return std::filesystem::exists(path) ? path : "";
}

}  // namespace gdi::formats
