#include "durability/manifest.hpp"

#include <algorithm>

#include "base/hash.hpp"
#include "durability/codec.hpp"
#include "fabric/rank.hpp"

namespace gdi::durability {
namespace {

constexpr std::string_view kManifestMagic = "GDI-DB\r\n";

bool skip_prefix(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

// The magic, the version and the closing checksum have these places in every version.
Status check_envelope(Bytes bytes, const std::string& shown) {
    if (!as_text(bytes).starts_with(kManifestMagic) || bytes.size() < 3 * sizeof(uint64_t)) {
        return damaged(shown, "it does not start as a manifest does");
    }
    const Bytes covered = bytes.first(bytes.size() - sizeof(uint64_t));
    const bool whole = hash_bytes(covered) == load<uint64_t>(bytes.data() + covered.size());
    const auto version = load<uint64_t>(bytes.data() + kManifestMagic.size());
    if (version > kFormatVersion) {
        return error(GDI_ERROR_FILE_FORMAT,
                     "{} {}has format version {}, and release {} reads up to version {}; use a newer release", shown,
                     whole ? "" : "is damaged, or ", version, GDI_VERSION, kFormatVersion);
    }
    return whole && version != 0 ? Status() : damaged(shown, "its checksum does not match");
}

}  // namespace

Status damaged(const std::string& shown, std::string_view how) {
    return error(GDI_ERROR_FILE_FORMAT, "{} is damaged: {}; restore the directory from a copy", shown, how);
}

std::string FileId::name() const {
    return fmt::format("{}-{:016x}-{}", kind == Kind::log ? "log" : "checkpoint", static_cast<uint64_t>(generation),
                       number);
}

bool FileId::is_name(std::string_view name) {
    constexpr size_t kDigits = 16;
    if (!skip_prefix(name, "log-") && !skip_prefix(name, "checkpoint-")) return false;
    if (name.find_first_not_of("0123456789abcdef") != kDigits) return false;
    name.remove_prefix(kDigits);
    return skip_prefix(name, "-") && !name.empty() && name.find_first_not_of("0123456789") == std::string_view::npos;
}

std::vector<std::string> Manifest::file_names() const {
    std::vector<std::string> names;
    names.reserve(checkpoint_sizes.size() + logs);
    for (uint32_t file = 0; file < checkpoint_sizes.size(); ++file) names.push_back(checkpoint(file).name());
    for (uint32_t file = 0; file < logs; ++file) names.push_back(log(file).name());
    std::ranges::sort(names);
    return names;
}

Buffer Manifest::encode() const {
    Encoder out;
    out.raw(text_bytes(kManifestMagic));
    out.word(kFormatVersion);
    out.word(identity);
    out.word(static_cast<uint64_t>(checkpoint_generation));
    out.word(static_cast<uint64_t>(log_generation));
    out.number(checkpoint_sizes.size());
    for (const uint64_t size : checkpoint_sizes) out.number(size);
    out.number(logs);
    out.number(static_cast<uint64_t>(sync));
    out.string(contents);
    out.word(hash_bytes(out.view()));
    const Bytes bytes = out.view();
    return {bytes.begin(), bytes.end()};
}

Status Manifest::decode(Bytes bytes, const std::string& shown) {
    GDI_TRY(check_envelope(bytes, shown));
    Decoder in(bytes.subspan(kManifestMagic.size() + sizeof kFormatVersion));
    identity = in.word();
    checkpoint_generation = static_cast<Generation>(in.word());
    log_generation = static_cast<Generation>(in.word());
    checkpoint_sizes.resize(in.number(kMaxRanks));
    for (uint64_t& size : checkpoint_sizes) size = in.number();
    logs = static_cast<uint32_t>(in.number(kMaxRanks));
    sync = static_cast<Sync>(in.number(static_cast<uint64_t>(Sync::periodic)));
    const Bytes stored = in.string();
    contents.assign(stored.begin(), stored.end());
    in.word();
    return in.finished() ? Status() : damaged(shown, "its fields make no sense");
}

}  // namespace gdi::durability
