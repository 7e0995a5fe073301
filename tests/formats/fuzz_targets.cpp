// Besides not crashing, a reader must give one outcome on one part and on several.
#include "formats/fuzz_targets.hpp"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include "formats/dates.hpp"
#include "formats/encoding.hpp"
#include "formats/escape.hpp"
#include "formats/export_plan.hpp"
#include "formats/file.hpp"
#include "formats/graph_support.hpp"
#include "formats/ldbc.hpp"
#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

struct MemoryFile {
    explicit MemoryFile(std::string_view content) { EXPECT_EQ(write_all(descriptor, content), 0); }

    Descriptor descriptor{memfd_create("fuzz", 0)};
    std::string path = fmt::format("/proc/self/fd/{}", descriptor.get());
};

uint32_t chosen_parts(uint8_t choice) {
    return 2 + (choice >> 1 & 3U);
}

ReadOptions chosen_options(uint8_t choice) {
    ReadOptions options;
    options.skip_bad_rows = (choice & 1U) != 0;
    if ((choice & 0x30U) == 0x10U) options.id_column = options.source_column = "2";
    if ((choice & 0xC0U) == 0x40U) options.header = (choice & 8U) != 0;
    if ((choice & 0xC0U) == 0x80U) options.decimal_mark = DecimalMark::comma;
    if ((choice & 0xC0U) == 0xC0U) options.date_order = DateOrder::month_first;
    return options;
}

// A size line may declare any number of vertices, all of which would be kept here.
bool declares_too_many(const std::vector<Source>& sources) {
    GraphReader reader;
    return sources[0].entity == Entity::edge && reader.open(sources, {}).ok() &&
           std::ranges::any_of(reader.files(), [](const FileInfo& info) { return info.summary.rows > 1000; });
}

Outcome read_alike(const std::vector<Source>& sources, uint8_t choice) {
    if (declares_too_many(sources)) return {};
    Outcome alone = read_graph(sources, 1);
    EXPECT_EQ(read_graph(sources, chosen_parts(choice)), alone);
    return alone;
}

Outcome read_alike(Entity entity, std::string_view content, const ReadOptions& options, uint8_t choice) {
    const MemoryFile file(content);
    return read_alike({source_of(entity, {file.path}, {}, options)}, choice);
}

void fuzz_list(uint8_t choice, std::string_view text) {
    ReadOptions options = chosen_options(choice);
    options.format = Format::list;
    read_alike((choice & 0x30U) == 0x20U ? Entity::vertex : Entity::edge, text, options, choice);
}

void fuzz_matrix(uint8_t choice, std::string_view text) {
    read_alike(Entity::edge, fmt::format("%%MatrixMarket matrix {}", text), chosen_options(choice), choice);
}

// What follows a form feed is a part file.
template <Entity kEntity>
void fuzz_table(uint8_t choice, std::string_view text) {
    const size_t cut = std::min(text.find('\f'), text.size());
    const MemoryFile first(text.substr(0, cut));
    const MemoryFile part(text.substr(std::min(cut + 1, text.size())));
    Texts paths = {first.path};
    if (cut < text.size()) paths.push_back(part.path);
    read_alike({source_of(kEntity, paths, {}, chosen_options(choice))}, choice);
}

// The first line names a file, which lies beside one of persons, and the rest fills it.
void fuzz_ldbc(uint8_t choice, std::string_view text) {
    const size_t cut = std::min(text.find('\n'), text.size());
    std::string name(text.substr(0, std::min<size_t>(cut, 100)));
    std::erase_if(name, [](char c) { return !is_letter(c) && !is_digit(c) && c != '_'; });
    const Folder folder;
    folder.write("person_0_0.csv", "id|birthday\n1|0\n");
    folder.write(name + ((choice & 8U) != 0 ? "/part-0.csv" : ".csv"), text.substr(std::min(cut + 1, text.size())));
    std::vector<Source> sources;
    const ReadOptions options = options_with([&](auto& o) { o.skip_bad_rows = (choice & 1U) != 0; });
    if (list_ldbc_folder(folder.path(), options, {}, sources).ok()) read_alike(sources, choice);
}

// Any bytes are read as they are, which covers damaged archives. Compressed, they must give the same.
void fuzz_stream(uint8_t choice, std::string_view bytes) {
    constexpr std::array<const char*, 8> kEncodings = {"",       "",         "UTF-8",     "Windows-1252",
                                                       "UTF-16", "UTF-32BE", "SHIFT_JIS", "ISO-2022-JP"};
    ReadOptions options;
    options.skip_bad_rows = (choice & 1U) != 0;
    options.encoding = kEncodings[choice >> 4 & 7U];
    const Outcome plain = read_alike(Entity::edge, bytes, options, choice);
    if (compression_of(bytes) != Compression::none) return;
    const std::string packed = (choice & 8U) != 0 ? gzip_of(bytes) : zstd_of(bytes);
    EXPECT_EQ(read_alike(Entity::edge, packed, options, choice), plain);
}

void fuzz_spec(uint8_t choice, std::string_view text) {
    const MemoryFile file(text);
    const ReadPart read = spec_reading(file.path, {',', ';', (choice & 1U) != 0, 2});
    EXPECT_EQ(read_with(chosen_parts(choice), file.path, read), read_with(1, file.path, read));
}

// What a text is said to fit, it can be read as.
void check_as_number(std::string_view text, DecimalMark mark) {
    const TypeSet types = fit_number(text, mark).types;
    int16_t small = 0;
    double real = 0;
    Decimal decimal;
    EXPECT_TRUE(parse_number(text, {mark, false}, small) || (types & set_of(Type::int16)) == 0);
    EXPECT_TRUE(parse_number(text, {mark, false}, real) || (types & set_of(Type::float64)) == 0);
    EXPECT_TRUE(!parse_decimal(text, {mark, false}, decimal) || decimal.text.back() == '\0');
}

void check_reads_back(const std::optional<Moment>& moment) {
    if (!moment || !moment->has_date) return;
    std::string written;
    append_value(Type::datetime, bytes_of(moment->value), ' ', written);
    const auto again = parse_moment(written, DateOrder::day_first);
    EXPECT_TRUE(again && same_bytes(bytes_of(again->value), bytes_of(moment->value))) << written;
}

// Numbers, dates, escapes and Base64.
void fuzz_values(uint8_t choice, std::string_view text) {
    check_as_number(text, (choice & 1U) != 0 ? DecimalMark::point : DecimalMark::comma);
    check_reads_back(parse_moment(text, (choice & 2U) != 0 ? DateOrder::day_first : DateOrder::month_first));
    check_reads_back(parse_epoch_milliseconds(text));
    if (double days = 0; parse_number(text, {}, days)) check_reads_back(moment_of_serial(days));
    std::string escaped;
    append_escaped(text, ";", escaped);
    Arena arena;
    std::string_view back = escaped;
    EXPECT_TRUE(is_plain_text(escaped) && unescape(back, arena) && back == text);
    std::string bytes;
    EXPECT_TRUE(!decode_base64(text, bytes) || bytes.size() <= text.size());
}

}  // namespace

const std::vector<FuzzTarget>& fuzz_targets() {
    static const std::vector<FuzzTarget> targets = {
        {"vertices",
         fuzz_table<Entity::vertex>,
         {"1id;a;d\n1;1,5;03/04/2020\n2;\"x\n\"\"y\";13/04/2020\nTotal;2;\n", "5~id,~label,t:String[]\n1,a;b,x\\;y\n",
          "3k:ID(P),:LABEL,n:int[],t:date,b:string[]{gdi:bytes escaped guarded}\n1,A;B,1;2,2020-01-02,MQ;%\n",
          "2Title\n\nid,born,d:serialdate\f1,43914,43914\n"}},
        {"edges",
         fuzz_table<Entity::edge>,
         {"1Source,Target,Type,w\n1,2,Directed,1e3\n", "3~id,~from,~to,~label\f9,1,2,r\n",
          "7:START_ID(A);:END_ID;:TYPE;x:string[]{gdi:double lists};i:string{gdi:id}\n1;2;a;1 2|3;e\n"}},
        {"list",
         fuzz_list,
         {"0# c\n1 2 0.5\r\n\"a b\" 3 1\r", "3title\nsource,target\n1,2\n\xE9,3\n", "5% bip\n1 1 2 3\n",
          "!id\n1\n2\n"}},
        {"matrix",
         fuzz_matrix,
         {"3coordinate real general\n2 3 1\n1 2 5\n", "0coordinate pattern symmetric\n% c\n3 3 2\n2 1\n3 3\n"}},
        {"ldbc",
         fuzz_ldbc,
         {"1person_1_0\nid|birthday|creationDate|language\n2|1987-09-18|1284620040602|en;de\n",
          "8Person_knows_Person\ncreationDate|Person1Id|Person2Id\n2010-01-02T03:04:05.006+00:00|1|1\n",
          "0person_email_emailaddress_0_0\nPerson.id|email\n1|a@b\n"}},
        {"stream",
         fuzz_stream,
         {'\1' + gzip_of("1 2\n") + gzip_of("3 4\n"), '\1' + zstd_of("from,to\n1,2\n"), "\t1 Zo\xEB\n",
          '\1' + utf16_of(u"\uFEFF1 \U0001F600\n", false), 'A' + utf16_of(u"1 é\r\n", true), "a1 \x83\x41\n"}},
        {"spec", fuzz_spec, {"0MQ==,a\\;b;c\\n\r\nx,\n"}},
        {"values",
         fuzz_values,
         {"1-1,234.5e3", "02020-03-04T05:06:07.089+01:00", "2Mon, March 4th, 2020 1:02 PM", "003/04/2020", "143914.5",
          "0MQ=="}},
    };
    return targets;
}

}  // namespace gdi::formats
