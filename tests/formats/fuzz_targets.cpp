// libFuzzer targets, one for each parser, chosen by GDI_FUZZ_TARGET; fuzz.sh builds and runs them. Besides not
// crashing, a reader must give one outcome on one part and on several.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>

#include "formats/dates.hpp"
#include "formats/escape.hpp"
#include "formats/export_plan.hpp"
#include "formats/file.hpp"
#include "formats/graph_support.hpp"
#include "formats/numbers.hpp"

namespace gdi::formats {
namespace {

void insist(bool holds) {
    if (!holds) std::abort();
}

// The first byte chooses options, and the rest is the file.
void fuzz_reader(std::string_view target, uint8_t choice, std::string_view content) {
    const Descriptor file(memfd_create("fuzz", 0));
    insist(write_all(file, content) == 0);
    const std::string path = fmt::format("/proc/self/fd/{}", file.get());
    const bool flag = (choice & 1U) != 0;
    const Entity entity = target == "vertices" ? Entity::vertex : Entity::edge;
    ReadOptions options;
    options.skip_bad_rows = flag;
    if ((choice & 0x30U) == 0x10U) options.id_column = options.source_column = "2";
    const auto read = [&](uint32_t parts) {
        if (target == "list") return read_with(parts, path, list_reading(path, {entity, {}, {}, {}, flag}));
        if (target == "spec") return read_with(parts, path, spec_reading(path, {',', ';', flag, 2}));
        return read_graph({source_of(entity, {path}, {}, options)}, parts);
    };
    // A size line may declare any number of vertices, all of which would be kept here.
    if (GraphReader reader; target == "edges" && reader.open({source_of(entity, {path})}, {}).ok()) {
        for (const FileInfo& info : reader.files()) {
            if (info.summary.rows > 1000) return;
        }
    }
    insist(read(1) == read(2 + (choice >> 1 & 3U)));
}

// What a text is said to fit, it can be read as; and what is written can be read back.
void fuzz_values(std::string_view text) {
    for (const DecimalMark mark : {DecimalMark::point, DecimalMark::comma}) {
        const TypeSet types = fit_number(text, mark).types;
        int16_t small = 0;
        double real = 0;
        Decimal decimal;
        insist(parse_number(text, {mark, false}, small) || (types & set_of(Type::int16)) == 0);
        insist(parse_number(text, {mark, false}, real) || (types & set_of(Type::float64)) == 0);
        insist(!parse_decimal(text, {mark, false}, decimal) || decimal.text.back() == '\0');
    }
    if (const auto moment = parse_moment(text, DateOrder::month_first); moment && moment->has_date) {
        std::string written;
        append_value(Type::datetime, bytes_of(moment->value), ' ', written);
        const auto again = parse_moment(written, DateOrder::day_first);
        insist(again && same_bytes(bytes_of(again->value), bytes_of(moment->value)));
    }
    std::string escaped;
    append_escaped(text, ";", escaped);
    Arena arena;
    std::string_view back = escaped;
    insist(is_plain_text(escaped) && unescape(back, arena) && back == text);
    std::string bytes;
    insist(!decode_base64(text, bytes) || bytes.size() <= text.size());
}

}  // namespace
}  // namespace gdi::formats

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const char* named = std::getenv("GDI_FUZZ_TARGET");
    const std::string_view target = named == nullptr ? "edges" : named;
    const std::string_view text = gdi::as_text(gdi::bytes_at(data, size));
    if (target == "values") {
        gdi::formats::fuzz_values(text);
    } else if (size > 0) {
        gdi::formats::fuzz_reader(target, data[0], text.substr(1));
    }
    return 0;
}
