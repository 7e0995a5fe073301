#include "formats/spec_csv.hpp"

#include <gmock/gmock.h>

#include "base/hash.hpp"
#include "formats/support.hpp"

namespace gdi::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Outcome read_spec(std::string_view content, const SpecCsvOptions& options) {
    const Folder folder;
    const std::string path = folder.write("f", content);
    return read_with_any_parts(path, spec_reading(path, options));
}

TEST(SpecCsv, EscapesDecideWhereFieldsAndElementsEnd) {
    EXPECT_THAT(read_spec("1;2,a b", {.columns = 2}).rows, ElementsAre("1;2[1][2] a b[a b] "));
    EXPECT_THAT(read_spec(R"(1;2\,a)", {}).rows, ElementsAre("1;2,a[1][2,a] "));
    EXPECT_THAT(read_spec(R"(1\;2\\,a)", {.columns = 2}).rows, ElementsAre(R"(1;2\[1;2\] a[a] )"));
    EXPECT_THAT(read_spec(R"(1\;2\\\,a)", {}).rows, ElementsAre(R"(1;2\,a[1;2\,a] )"));
    EXPECT_THAT(read_spec(R"(\n\r\t")", {}).rows, ElementsAre("\n\r\t\"[\n\r\t\"] "));
}

TEST(SpecCsv, EmptyFieldHasNoElementsAndHeaderIsLeftOut) {
    const Outcome outcome = read_spec("\xEF\xBB\xBFid,a,b\r\n#,,;\r\n\r\n", {.header = true, .columns = 3});
    EXPECT_THAT(outcome.rows, ElementsAre("#[#]  ;[][] "));
    EXPECT_THAT(outcome.lines, ElementsAre(2));
}

TEST(SpecCsv, FirstBadLineIsReportedWhoeverFindsIt) {
    EXPECT_EQ(read_spec("a,b\nc\nd,no\n", {.columns = 2}).message, "f:2: the line has 1 of the 2 fields expected");
    EXPECT_EQ(read_spec("a,b\nc,no\nd\n", {.columns = 2}).message, "f:2: no number");
    EXPECT_EQ(read_spec("a\nb,c\n", {}).code, GDI_ERROR_FILE_FORMAT);
    EXPECT_THAT(read_spec("a\nC:\\x\n", {}).message, HasSubstr("f:2: \"\\x\" is no escape sequence"));
    EXPECT_THAT(read_spec("a\\\n", {}).message, HasSubstr("is no escape sequence"));
    EXPECT_THAT(read_spec("a\rb\n", {}).message, HasSubstr("f:1: a carriage return"));
    EXPECT_EQ(read_spec("a\n\xE9\n", {}).message, "f:2: the text is not valid UTF-8");
}

TEST(SpecCsv, ForbiddenDelimitersAreRefused) {
    for (const char c : {'\n', '\r', '\\', 'n', 'r', 't', ';', '\xE9'}) {
        EXPECT_EQ(check_spec_delimiters(c, ';').code(), GDI_ERROR_DELIMITER);
        EXPECT_EQ(check_spec_delimiters(';', c).code(), GDI_ERROR_DELIMITER);
    }
}

TEST(SpecCsv, FileThatCannotBeOpenedIsNoSuchFile) {
    const Folder folder;
    EXPECT_EQ(read_with(2, folder.path(), spec_reading(folder.path(), {})).code, GDI_ERROR_NO_SUCH_FILE);
}

TEST(SpecCsv, RandomRowsReadBack) {
    constexpr std::string_view kAlphabet("ab,;|\\\n\r\t \"\0\x01", 13);
    for (uint64_t seed = 0; seed < 40; ++seed) {
        Random random(seed);
        const SpecCsvOptions options{seed % 2 == 0 ? ',' : '\0', seed % 3 == 0 ? '\x01' : '|', false, 3};
        const std::string escaped{options.field_delimiter, options.element_delimiter, '\\'};
        std::string file;
        Texts expected(random.below(12));
        for (std::string& row : expected) {
            for (int column = 0; column < 3; ++column) {
                std::string elements;
                for (uint64_t i = 0, count = random.below(3); i < count; ++i) {
                    if (i > 0) file += options.element_delimiter;
                    if (i > 0) row += options.element_delimiter;
                    const char c = kAlphabet[random.below(kAlphabet.size())];
                    if (c == '\n' || c == '\r' || escaped.find(c) != std::string::npos) file += '\\';
                    file += c == '\n' ? 'n' : (c == '\r' ? 'r' : c);
                    row += c;
                    elements += {'[', c, ']'};
                }
                row += elements + ' ';
                file += column < 2 ? options.field_delimiter : '\n';
            }
        }
        EXPECT_EQ(read_spec(file, options).rows, expected) << "seed " << seed;
    }
}

TEST(Base64, EveryLengthReadsBack) {
    std::string bytes;
    for (int size = 0; size < 40; bytes += static_cast<char>(size++ * 37)) {
        std::string text;
        encode_base64(bytes, text);
        std::string back;
        EXPECT_TRUE(decode_base64(text, back));
        EXPECT_EQ(back, bytes);
    }
    std::string text;
    encode_base64("\xFB\xFF graph", text);
    EXPECT_EQ(text, "+/8gZ3JhcGg=");
}

TEST(Base64, OnlyOneTextMeansGivenBytes) {
    std::string out;
    EXPECT_TRUE(decode_base64("MQ", out));
    EXPECT_EQ(out, "1");
    for (const char* text : {"M", "MR==", "MQ=", "M Q=", "MQ==MQ==", "====", "-_8="}) {
        EXPECT_FALSE(decode_base64(text, out)) << text;
    }
}

}  // namespace
}  // namespace gdi::formats
