#include <gmock/gmock.h>
#include <sys/fsuid.h>
#include <sys/stat.h>
#include <unistd.h>

#include <thread>

#include "base/hash.hpp"
#include "formats/input.hpp"
#include "formats/limits.hpp"
#include "formats/support.hpp"

namespace gdi::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string chain_of(int edges, std::string_view line_end = "\n") {
    std::string text;
    for (int i = 0; i < edges; ++i) text += fmt::format("{} {}{}", i, i + 1, line_end);
    return text;
}

Outcome read_list_with(uint32_t parts, std::string_view content) {
    const Folder folder;
    const std::string path = folder.write("f", content);
    return read_with(parts, path, list_reading(path));
}

TEST(Input, MissingFileAndDirectoryAreToldApart) {
    const Folder folder;
    const std::string missing = folder.path() + "/none";
    Outcome outcome = read_with(3, missing, list_reading(missing));
    EXPECT_EQ(outcome.code, GDI_ERROR_NO_SUCH_FILE);
    EXPECT_EQ(outcome.message, "none: no such file");
    outcome = read_with(3, folder.path(), list_reading(folder.path()));
    EXPECT_EQ(outcome.code, GDI_ERROR_BAD_FILE);
    EXPECT_THAT(outcome.message, HasSubstr("is a directory"));
}

TEST(Input, UnreadableFileIsRefused) {
    const Folder folder;
    const std::string path = folder.write("f", "1 2\n");
    ASSERT_EQ(chmod(path.c_str(), 0), 0);
    bool bound_by_permissions = false;
    const Outcome outcome = read_with(1, path, [&](const Team& team, PartRows& found) {
        // Root may read anything. This holds for the calling thread only.
        setfsuid(65534);
        bound_by_permissions = setfsuid(static_cast<uid_t>(-1)) != 0;
        return list_reading(path)(team, found);
    });
    if (!bound_by_permissions) GTEST_SKIP() << "cannot stop being root";
    EXPECT_EQ(outcome.code, GDI_ERROR_ACCESS);
    EXPECT_EQ(outcome.message, "f: no permission to read it");
}

TEST(Input, BinaryFilesAreNamed) {
    Random random(1);
    std::string junk;
    for (int i = 0; i < 4096; ++i) junk += static_cast<char>(random.next());
    EXPECT_EQ(read_list(junk).message, "f: holds binary data, not text");
    EXPECT_EQ(read_list(std::string(100, '\0')).code, GDI_ERROR_FILE_FORMAT);
    EXPECT_THAT(read_list("PK\x03\x04 1 2").message, HasSubstr("zip archive"));
    EXPECT_THAT(read_list("BZh91AY&SY").message, HasSubstr("bzip2"));
}

TEST(Input, ByteOrderMarkIsNoPartOfAnId) {
    EXPECT_THAT(read_list("\xEF\xBB\xBF"
                          "1 2\n2 1\n")
                    .rows,
                ElementsAre("1>2", "2>1"));
    EXPECT_THAT(read_list("1 2\n\xEF\xBB\xBF"
                          "2 1\n")
                    .rows,
                ElementsAre("1>2", "2>1"));
}

TEST(Input, Utf16IsReadInBothOrdersWithOrWithoutAMark) {
    for (const bool big_endian : {false, true}) {
        for (const auto* text : {u"\uFEFF1 é\r\n2 \U0001F600", u"1 é\r\n2 \U0001F600"}) {
            EXPECT_THAT(read_list(utf16_of(text, big_endian)).rows, ElementsAre("1>é", "2>\U0001F600"));
        }
    }
    EXPECT_EQ(read_list(utf16_of(u"\uFEFF1 2\n3 \xD800x\n", false)).message, "f:2: the text is not valid UTF-16LE");
}

TEST(Input, Windows1252IsConvertedWithANotice) {
    const Outcome outcome = read_list("1 2\n3 Zo\xEB\x80\n");
    EXPECT_THAT(outcome.rows, ElementsAre("1>2", "3>Zoë€"));
    EXPECT_THAT(outcome.notices, ElementsAre(HasSubstr("f:2: not UTF-8, so read as Windows-1252")));
}

TEST(Input, MixedEncodingsAreRefused) {
    EXPECT_THAT(read_list("1 é\n1 2\n3 \xEB\n4\n").message,
                HasSubstr("f:3: the file mixes encodings: line 1 is UTF-8"));
    EXPECT_THAT(read_list("1 é\n1\n3 \xEB\n").message, HasSubstr("f:2: "));
}

TEST(Input, WhatIsHardlyWindows1252IsRefused) {
    EXPECT_THAT(read_list("1 \xCC\xEE\xF1\xEA\xE2\xE0\n").message, HasSubstr("name its encoding with --encoding"));
    EXPECT_THAT(read_list("1 \xB0\xA1\xB3\xAA\xB4\xB5\n").message, HasSubstr("--encoding"));
    EXPECT_THAT(read_list("1 Dâfü\xEB\n").message, HasSubstr("f:1: the text is not valid UTF-8"));
}

TEST(Input, NamedEncodingIsObeyed) {
    ReadOptions options;
    options.encoding = "ISO-8859-2";
    EXPECT_THAT(read_list("1 \xB3\n", options).rows, ElementsAre("1>ł"));
    options.encoding = "utf-8";
    EXPECT_THAT(read_list("1 \xB3\n", options).message, HasSubstr("f:1: the text is not valid UTF-8"));
    options.encoding = "klingon";
    EXPECT_EQ(read_list("1 2\n", options).code, GDI_ERROR_ARGUMENT);
}

TEST(Input, EveryLineEndGivesTheSameRowsAcrossWindows) {
    const Outcome expected = read_list_with(1, chain_of(50'000));
    ASSERT_EQ(expected.rows.size(), 50'000U);
    EXPECT_EQ(expected.lines.back(), 50'000U);
    EXPECT_EQ(read_list_with(2, chain_of(50'000, "\r\n")), expected);
    EXPECT_EQ(read_list_with(2, chain_of(50'000, "\r")), expected);
}

TEST(Input, CrlfCutByTheWindowCountsOnce) {
    for (size_t shift = 0; shift < 5; ++shift) {
        std::string text = std::string(shift + 1, '1') + " 2\r\n";
        for (int i = 0; i < 60'000; ++i) text += i + 1 < 60'000 ? "#12\r\n" : "3 4\r\n";
        EXPECT_THAT(read_list_with(1, text).lines, ElementsAre(1, 60'001));
    }
}

TEST(Input, CompressedFilesGiveTheSameRows) {
    const std::string text = "# c\n" + chain_of(40'000);
    const Outcome expected = read_list_with(1, text);
    for (const auto pack : {gzip_of, zstd_of}) {
        EXPECT_EQ(read_list_with(3, pack(text)), expected);
        EXPECT_EQ(read_list_with(1, pack(text.substr(0, 1001)) + pack(text.substr(1001))), expected);
        EXPECT_THAT(read_list(pack(utf16_of(u"\uFEFF1 2\n", false))).rows, ElementsAre("1>2"));
    }
}

TEST(Input, IncompleteOrDamagedArchivesAreRefused) {
    for (const auto pack : {gzip_of, zstd_of}) {
        const std::string packed = pack(chain_of(100));
        for (size_t size = 4; size < packed.size(); size += 7) {
            EXPECT_THAT(read_list_with(1, packed.substr(0, size)).message, HasSubstr("the file is incomplete"));
        }
    }
    std::string packed = gzip_of(chain_of(100));
    packed[packed.size() - 6] ^= 1;
    EXPECT_THAT(read_list(packed).message, HasSubstr("the gzip data is damaged"));
}

TEST(Input, PipeIsReadByOnePart) {
    const Folder folder;
    const std::string path = folder.path() + "/f";
    ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
    const std::string text = chain_of(40'000);
    for (const std::string& content : {text, gzip_of(text)}) {
        const std::jthread writer([&] { folder.write("f", content); });
        EXPECT_EQ(read_with(3, path, list_reading(path)), read_list_with(1, text));
    }
}

TEST(Input, PipeCanBeReadTwice) {
    const Folder folder;
    const std::string path = folder.path() + "/f";
    ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
    const std::string text = chain_of(250'000);
    const std::jthread writer([&] { folder.write("f", text); });
    Input input;
    ASSERT_TRUE(input.open(path, {}, {}).ok());
    for (int pass = 0; pass < 2; ++pass) {
        std::string copy(text.size() + 1, '\0');
        size_t got = 0;
        EXPECT_TRUE(input.stream(0)->read(copy, got).ok());
        EXPECT_TRUE(copy.substr(0, got) == text);
    }
}

TEST(Input, FileThatOnlyPartZeroSeesIsReadByIt) {
    const Folder folder;
    const Texts paths = {folder.write("f", "1 2\n3 4\n"), folder.write("other", "5 6\n7 8\n"), folder.path() + "/none"};
    const Outcome outcome = read_with(
        3, paths[0], [&](const Team& team, PartRows& found) { return list_reading(paths[team.part])(team, found); });
    EXPECT_THAT(outcome.rows, ElementsAre("1>2", "3>4"));
}

TEST(Input, RowPastTheLimitIsRefusedWithItsLine) {
    const Outcome outcome = read_list_with(2, chain_of(9) + std::string(kMaxRowSize + 2, 'x') + "\n1 2\n");
    EXPECT_EQ(outcome.message, "f:10: the row is longer than the limit of 64 MiB");
}

TEST(Input, CommentsMayOutgrowTheFirstHead) {
    const Outcome outcome = read_list_with(3, "#" + std::string(300'000, 'c') + "\nsource,target\n1,2\n");
    EXPECT_THAT(outcome.rows, ElementsAre("1>2"));
    EXPECT_THAT(outcome.lines, ElementsAre(3));
}

}  // namespace
}  // namespace gdi::formats
