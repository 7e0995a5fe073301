#include "formats/scan.hpp"

#include "formats/encoding.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"
#include "formats/wire.hpp"

namespace gdi::formats {

Scan::Scan(Input& input, Body body, BadRows bad_rows)
    : input_(input), body_(body), bad_rows_(bad_rows), window_(input, body.offset) {}

bool Scan::start_batch() {
    arena_.clear();
    if (failed()) return false;
    if (window_.more()) return true;
    if (!window_.failure().ok()) fail(window_.failure().code(), std::string(window_.failure().message()));
    return false;
}

bool Scan::decode(std::string_view& text) {
    if (is_ascii(text)) return true;
    if (input_.charset() != Charset::windows_1252 && is_utf8(text)) {
        evidence_.utf8 = std::min(evidence_.utf8, lines_);
    } else if (input_.charset() == Charset::utf8 || (input_.charset() == Charset::either && is_damaged_utf8(text))) {
        reject("the text is not valid UTF-8");
        return false;
    } else if (input_.charset() == Charset::either && suggests_other_script(text)) {
        fail(GDI_ERROR_FILE_FORMAT,
             "the text is not UTF-8, and hardly Windows-1252; name its encoding with --encoding");
        return false;
    } else {
        evidence_.windows_1252 = std::min(evidence_.windows_1252, lines_);
        text = from_windows_1252(text, arena_);
    }
    return true;
}

void Scan::reject(Position position, std::string cause) {
    const uint64_t line = lines_before(position);
    if (bad_rows_ == BadRows::stop_and_advise) cause += "; fix the row or pass --skip-bad-rows";
    Trouble trouble{line, Status(GDI_ERROR_FILE_FORMAT, std::move(cause))};
    if (bad_rows_ != BadRows::skip) {
        if (!failure_ || line < failure_->line) failure_ = std::move(trouble);
        return;
    }
    ++skipped_;
    const auto later =
        std::partition_point(listed_.begin(), listed_.end(), [&](const Trouble& listed) { return listed.line < line; });
    listed_.insert(later, std::move(trouble));
    if (listed_.size() > kMaxListedRows) listed_.pop_back();
}

void Scan::fail(int code, std::string cause) {
    if (!failure_) failure_ = Trouble{lines_, Status(code, std::move(cause))};
}

Buffer Scan::report() const {
    Packer out;
    out.put(lines_);
    out.put(rows_);
    out.put(sums_line_);
    out.put(odd_key_.line);
    out.put_text(odd_key_.shown);
    out.put(skipped_);
    out.put(evidence_);
    out.put(listed_.size());
    for (const Trouble& trouble : listed_) {
        out.put(trouble.line);
        out.put_text(trouble.status.message());
    }
    out.put(failure_ ? failure_->line : 0);
    out.put_status(failure_ ? failure_->status : Status());
    return {out.bytes().begin(), out.bytes().end()};
}

Status Scan::finish(Summary& summary) {
    summary = Summary{input_.name(), 0, 0, {}, std::move(summary.notices), {}};
    Evidence evidence;
    Trouble first{kNever, {}};
    uint64_t sums_line = kNever;
    OddKey odd_key;
    uint64_t first_line = body_.lines_before + 1;
    for (const Buffer& bytes : input_.team().share(report())) {
        Unpacker in(bytes);
        const auto earlier = [&](uint64_t known, uint64_t local) {
            return local == kNever || !first.status.ok() ? known : std::min(known, first_line + local);
        };
        const auto lines = in.get<uint64_t>();
        const auto rows = in.get<uint64_t>();
        summary.rows += rows;
        if (const auto local = in.get<uint64_t>(); rows > 0) sums_line = earlier(kNever, local);
        if (OddKey theirs{earlier(kNever, in.get<uint64_t>()), in.get_text()}; odd_key.line == kNever)
            odd_key = std::move(theirs);
        summary.skipped += in.get<uint64_t>();
        const auto seen = in.get<Evidence>();
        evidence = {earlier(evidence.utf8, seen.utf8), earlier(evidence.windows_1252, seen.windows_1252)};
        for (auto count = in.get<size_t>(); count > 0; --count) {
            const uint64_t line = first_line + in.get<uint64_t>();
            const std::string cause = in.get_text();
            if (summary.skipped_rows.size() == kMaxListedRows) continue;
            summary.skipped_rows.push_back(fmt::format("{}:{}: {}", summary.name, line, cause));
        }
        const uint64_t line = first_line + in.get<uint64_t>();
        if (Status status = in.get_status(); first.status.ok() && !status.ok()) first = {line, std::move(status)};
        summary.first_lines.push_back(first_line);
        first_line += lines;
    }
    GDI_TRY(judge_encoding(evidence, first.line, summary));
    point_out(odd_key, sums_line, summary);
    if (first.status.ok()) return {};
    return error(first.status.code(), "{}:{}: {}", summary.name, first.line, first.status.message());
}

void Scan::point_out(const OddKey& odd_key, uint64_t sums_line, Summary& summary) {
    if (odd_key.line != kNever && odd_key.line != sums_line) {
        summary.notices.push_back(
            fmt::format("{}:{}: the ID {} stands among numbers, but IDs are text: each spelling is a vertex of its own",
                        summary.name, odd_key.line, odd_key.shown));
    }
    if (sums_line != kNever) {
        summary.notices.push_back(
            fmt::format("{}:{}: the last row is read as data, but looks like a row of sums; if it is one, delete it",
                        summary.name, sums_line));
    }
}

Status Scan::judge_encoding(const Evidence& evidence, uint64_t first_error, Summary& summary) const {
    if (input_.charset() != Charset::either || evidence.windows_1252 == kNever) return {};
    const uint64_t clash = std::max(evidence.utf8, evidence.windows_1252);
    if (clash < first_error) {
        return error(GDI_ERROR_FILE_FORMAT,
                     "{}:{}: the file mixes encodings: line {} is UTF-8 and line {} is not; fix it, or name the "
                     "encoding with --encoding",
                     summary.name, clash, evidence.utf8, evidence.windows_1252);
    }
    summary.notices.push_back(fmt::format("{}:{}: not UTF-8, so read as Windows-1252; --encoding names another",
                                          summary.name, evidence.windows_1252));
    return {};
}

}  // namespace gdi::formats
