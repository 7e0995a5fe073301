#include "formats/input.hpp"

#include "formats/encoding.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"
#include "formats/wire.hpp"

namespace gdi::formats {
namespace {

constexpr size_t kFirstHeadSize = size_t{128} << 10;

Status read_start(Stream& stream, std::string& start) {
    start.resize(1024);
    size_t got = 0;
    const Status status = stream.read(start, got);
    start.resize(got);
    return got == 0 ? status : Status();
}

// A CR at the very end may be half of a CRLF.
std::string_view whole_lines(std::string_view text) {
    take_suffix(text, "\r");
    const auto last = std::find_if(text.rbegin(), text.rend(), is_line_end);
    return text.substr(0, static_cast<size_t>(text.rend() - last));
}

bool shows_some_rows(std::string_view head) {
    constexpr int kEnough = 4;
    int rows = 0;
    HeadLines lines(head);
    for (std::string_view line; rows < kEnough && lines.next(line);) {
        rows += trim(line).empty() || is_comment(line) ? 0 : 1;
    }
    return rows == kEnough;
}

}  // namespace

std::string file_name(const std::string& path) {
    if (path == "-") return "standard input";
    std::string quoted = printable(path);
    return !path.empty() && quoted == '"' + path + '"' ? path : quoted;
}

bool is_comment(std::string_view line) {
    line = trim(line);
    return (line.starts_with('#') && !starts_with_formula_error(line)) || line.starts_with('%');
}

HeadLines::HeadLines(std::string_view head)
    : head_(head), offset_(head.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0) {}

bool HeadLines::next(std::string_view& line) {
    if (offset_ == head_.size()) return false;
    std::string_view rest = head_.substr(offset_);
    line = rest.substr(0, static_cast<size_t>(std::find_if(rest.begin(), rest.end(), is_line_end) - rest.begin()));
    rest.remove_prefix(line.size());
    take_prefix(rest, "\r");
    take_prefix(rest, "\n");
    offset_ = head_.size() - rest.size();
    ++lines_before_;
    return true;
}

Status Input::open(const std::string& path, const InputOptions& options, const Team& team) {
    team_ = team;
    name_ = file_name(path);
    const Status status = tell_team(team.part == 0 ? examine(path, options) : Status());
    if (!status.ok()) return error(status.code(), "{}: {}", name_, status.message());
    splittable_ = splittable_ && everyone_sees_same_file(path);
    return {};
}

std::unique_ptr<Stream> Input::stream(uint64_t offset) {
    auto unpacked = decompressed(file_stream(file_, offset, meter_), compression_);
    return converted_from_.empty() ? std::move(unpacked) : converted(std::move(unpacked), converted_from_);
}

void Input::begin_pass(std::string_view verb) {
    if (team_.part != 0) return;
    meter_ = team_.meter;
    meter_.begin(fmt::format("{} {}", verb, name_), splittable_ ? share_before(size_, 1, team_.parts) : size_);
}

Status Input::examine(const std::string& path, const InputOptions& options) {
    GDI_TRY(file_.open(path));
    std::string start;
    GDI_TRY(read_start(*stream(0), start));
    compression_ = compression_of(start);
    GDI_TRY(read_start(*stream(0), start));
    GDI_TRY(choose_encoding(start, options.encoding));
    GDI_TRY(read_start(*stream(0), start));
    if (const auto cause = binary_cause(start); !cause.empty() && !options.allow_control_characters) {
        return error(GDI_ERROR_FILE_FORMAT, "{}", cause);
    }
    splittable_ = file_.regular() && compression_ == Compression::none && converted_from_.empty();
    size_ = file_.size();
    return read_head();
}

Status Input::choose_encoding(std::string_view start, const std::string& named) {
    const std::string name = lower(named);
    const std::string wide = wide_encoding_of(start);
    if (is_one_of(name, {"utf-8", "utf8"})) {
        charset_ = Charset::utf8;
        // 0xFF and 0xFE cannot start UTF-8, so such a mark is surer than the name.
        if (start.starts_with('\xFF') || start.starts_with('\xFE')) converted_from_ = wide;
    } else if (is_one_of(name, {"windows-1252", "cp1252"})) {
        charset_ = start.starts_with(kByteOrderMark) ? Charset::utf8 : Charset::windows_1252;
    } else {
        const bool leaves_order_open = is_one_of(name, {"utf-16", "utf16"}) && !wide.empty();
        converted_from_ = named.empty() || leaves_order_open ? wide : named;
        if (!converted_from_.empty() || start.starts_with(kByteOrderMark)) charset_ = Charset::utf8;
    }
    if (converted_from_.empty() || is_known_encoding(converted_from_)) return {};
    return error(GDI_ERROR_ARGUMENT, "the encoding {} is unknown; iconv -l lists the known ones",
                 printable(converted_from_));
}

// A failure to read ends the head. The pass over the rows meets it again, and knows its line.
Status Input::read_head() {
    const auto text = stream(0);
    for (size_t wanted = kFirstHeadSize;; wanted = std::min(4 * wanted, kMaxRowSize)) {
        const size_t before = head_.size();
        head_.resize(wanted);
        size_t got = 0;
        Status status = text->read(std::span(head_).subspan(before), got);
        head_.resize(before + got);
        head_is_all_ = status.ok() && head_.size() < wanted;
        if (head_is_all_) return {};
        const std::string_view lines = whole_lines(head_);
        if (!status.ok() && (lines.empty() || status.code() != GDI_ERROR_FILE_FORMAT)) return status;
        if (!status.ok() || wanted == kMaxRowSize || shows_some_rows(lines)) {
            head_.resize(lines.size());
            if (!head_.empty()) return {};
            return error(GDI_ERROR_FILE_FORMAT, "line 1 is longer than the limit of {} MiB", kMaxRowSize >> 20);
        }
    }
}

Status Input::tell_team(const Status& examined) {
    if (team_.parts == 1) return examined;
    Packer out;
    if (team_.part == 0) {
        out.put_status(examined);
        out.put_text(head_);
        out.put_text(converted_from_);
        out.put(head_is_all_);
        out.put(compression_);
        out.put(charset_);
        out.put(splittable_);
        out.put(size_);
    }
    const std::vector<Buffer> all = team_.share(out.bytes());
    Unpacker in(all[0]);
    GDI_TRY(in.get_status());
    head_ = in.get_text();
    converted_from_ = in.get_text();
    head_is_all_ = in.get<bool>();
    compression_ = in.get<Compression>();
    charset_ = in.get<Charset>();
    splittable_ = in.get<bool>();
    size_ = in.get<uint64_t>();
    return {};
}

// A path such as /dev/stdin, or one on a host's own disk, can mean something else to each rank.
bool Input::everyone_sees_same_file(const std::string& path) {
    bool same = team_.part == 0;
    if (!same && file_.open_if_regular(path) && file_.size() == size_) {
        std::string head(head_.size(), '\0');
        size_t got = 0;
        same = file_.read(0, head, got).ok() && head == head_;
    }
    const std::vector<Buffer> all = team_.share(bytes_of(same));
    return std::all_of(all.begin(), all.end(), [](const Buffer& answer) { return Unpacker(answer).get<bool>(); });
}

}  // namespace gdi::formats
