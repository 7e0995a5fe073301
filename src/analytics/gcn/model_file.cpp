#include "analytics/gcn/model_file.hpp"

#include <sys/stat.h>

#include <cmath>

#include "base/hash.hpp"
#include "durability/codec.hpp"
#include "formats/output.hpp"

namespace gdi::analytics {
namespace {

constexpr std::string_view kModelMagic = "GDI-GCN\n";
constexpr uint64_t kModelVersion = 1;
constexpr size_t kModelHeadSize = kModelMagic.size() + 2 * sizeof(uint64_t);

Status damaged_model(std::string_view sign) {
    return error(GDI_ERROR_FILE_FORMAT, "it is damaged: {}", sign);
}

// `start` has at least the head, if the file has one.
Status check_model_head(Bytes start, uint64_t file_size) {
    durability::Decoder head(start);
    if (as_text(head.raw(kModelMagic.size())) != kModelMagic) {
        return error(GDI_ERROR_FILE_FORMAT, "it is not a saved graph convolutional network");
    }
    if (const uint64_t version = head.word(); head.ok() && version != kModelVersion) {
        return error(GDI_ERROR_FILE_FORMAT, "it has the format version {}, and this release reads {}", version,
                     kModelVersion);
    }
    const uint64_t body_size = head.word();
    const bool fits = body_size < file_size && kModelHeadSize + body_size + sizeof(uint64_t) == file_size;
    return head.ok() && fits ? Status() : damaged_model("its size is wrong");
}

bool decode_model_body(durability::Decoder body, GcnModel& model) {
    model.features.format = static_cast<FeatureFormat>(body.number(static_cast<uint64_t>(FeatureFormat::indices)));
    model.features.normalise = body.number(1) != 0;
    model.features.count = body.number(kMostParameters);
    model.layer_count = body.number(kMostLayers);
    model.hidden_units = body.number(kMostHiddenUnits);
    model.classes.integers = body.number(1) != 0;
    model.classes.names.resize(body.number(kMostClasses));
    for (std::string& name : model.classes.names) name = as_text(body.string());
    body.require(model.features.format != FeatureFormat::automatic && model.features.count > 0 &&
                 model.layer_count > 0 && model.hidden_units > 0 && !model.classes.names.empty());
    if (!body.ok() || body.rest().size() != model.layers().back().end() * sizeof(double)) return false;
    model.parameters.resize(model.layers().back().end());
    copy_bytes(std::as_writable_bytes(std::span(model.parameters)).data(), body.rest());
    return std::ranges::all_of(model.parameters, [](double value) { return std::isfinite(value); });
}

// The head comes first, so that a large file of another kind is refused at once.
Status read_model_file(const std::string& path, Buffer& bytes) {
    formats::File file;
    if (struct stat facts{}; path == "-" || (stat(path.c_str(), &facts) == 0 && !S_ISREG(facts.st_mode))) {
        return error(GDI_ERROR_BAD_FILE, "it is not a regular file");
    }
    GDI_TRY(file.open(path));
    const auto read_first = [&](uint64_t size) {
        bytes.resize(size);
        size_t got = 0;
        Status status = file.read(0, {reinterpret_cast<char*>(bytes.data()), bytes.size()}, got);
        bytes.resize(got);
        return status;
    };
    GDI_TRY(read_first(kModelHeadSize));
    GDI_TRY(check_model_head(bytes, file.size()));
    return read_first(file.size());
}

Status write_model_file(const std::string& path, Bytes bytes) {
    // The new file takes the name, which must not happen to a device.
    if (struct stat facts{}; stat(path.c_str(), &facts) == 0 && !S_ISREG(facts.st_mode)) {
        return error(GDI_ERROR_BAD_FILE, "cannot save the model as {}: it is not a regular file", printable(path));
    }
    formats::Output output;
    bool wrote = false;
    GDI_TRY(output.open(path, formats::Team()));
    GDI_TRY(output.write(as_text(bytes), wrote));
    return output.close();
}

}  // namespace

Buffer encode_model(const GcnModel& model) {
    durability::Encoder body;
    body.number(static_cast<uint64_t>(model.features.format));
    body.number(model.features.normalise ? 1 : 0);
    body.number(model.features.count);
    body.number(model.layer_count);
    body.number(model.hidden_units);
    body.number(model.classes.integers ? 1 : 0);
    body.number(model.classes.names.size());
    for (const std::string& name : model.classes.names) body.string(text_bytes(name));
    body.raw(std::as_bytes(std::span(model.parameters)));

    durability::Encoder file;
    file.raw(text_bytes(kModelMagic));
    file.word(kModelVersion);
    file.word(body.size());
    file.raw(body.view());
    file.word(hash_bytes(file.view()));
    return {file.view().begin(), file.view().end()};
}

Status decode_model(Bytes bytes, GcnModel& model) {
    GDI_TRY(check_model_head(bytes, bytes.size()));
    const Bytes covered = bytes.first(bytes.size() - sizeof(uint64_t));
    if (hash_bytes(covered) != load<uint64_t>(covered.data() + covered.size())) {
        return damaged_model("its checksum is wrong");
    }
    const bool sound = decode_model_body(durability::Decoder(covered.subspan(kModelHeadSize)), model);
    return sound ? Status() : damaged_model("its parts do not fit together");
}

Status save_model(collectives::Communicator& communicator, const std::string& path, const GcnModel& model) {
    return communicator.agree(communicator.rank() == Rank{0} ? write_model_file(path, encode_model(model)) : Status());
}

Status load_model(collectives::Communicator& communicator, const std::string& path, GcnModel& model) {
    Buffer bytes;
    const auto read = [&]() -> Status {
        GDI_TRY(communicator.agree(communicator.rank() == Rank{0} ? read_model_file(path, bytes) : Status()));
        communicator.broadcast_resizing(bytes, Rank{0});
        return decode_model(bytes, model);
    };
    const Status status = read();
    return status.ok() ? status
                       : error(status.code(), "cannot load the model {}: {}", printable(path), status.message());
}

}  // namespace gdi::analytics
