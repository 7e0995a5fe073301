// Each type lists its keys once, in a function `keys` that serves both the writer and the reader.
#include "study/json.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace gdi::study {
namespace {

constexpr std::string_view kFormatName = "gdi-study";
constexpr std::array<std::string_view, 4> kEndingNames = {"unfinished", "complete", "failed", "skipped"};

template <class T, class Wanted>
concept Is = std::is_same_v<std::remove_const_t<T>, Wanted>;

void keys(auto& key, Is<Bin> auto& bin) {
    key("from_microseconds", bin.from);
    key("to_microseconds", bin.to);
    key("count", bin.count);
}

void keys(auto& key, Is<Latency> auto& latency) {
    key("operation", latency.operation);
    key("bytes", latency.bytes);
    key("samples", latency.samples);
    key("batch", latency.batch);
    key("mean_microseconds", latency.mean);
    key("min_microseconds", latency.min);
    key("p50_microseconds", latency.p50);
    key("p90_microseconds", latency.p90);
    key("p99_microseconds", latency.p99);
    key("p999_microseconds", latency.p999);
    key("max_microseconds", latency.max);
    key("histogram", latency.histogram);
}

void keys(auto& key, Is<Throughput> auto& throughput) {
    key("operation", throughput.operation);
    key("bytes", throughput.bytes);
    key("depth", throughput.depth);
    key("operations", throughput.operations);
    key("seconds", throughput.seconds);
    key("operations_per_second", throughput.operations_per_second);
    key("bytes_per_second", throughput.bytes_per_second);
}

void keys(auto& key, Is<CollectiveTime> auto& time) {
    key("operation", time.operation);
    key("bytes", time.bytes);
    key("calls", time.calls);
    key("mean_microseconds", time.mean);
}

void keys(auto& key, Is<Measurements> auto& measurements) {
    key("provider", measurements.provider);
    key("ranks", measurements.ranks);
    key("hosts", measurements.hosts);
    key("peer", measurements.peer);
    key("seconds_per_measurement", measurements.seconds_each);
    key("latency", measurements.latency);
    key("bandwidth", measurements.bandwidth);
    key("message_rate", measurements.message_rate);
    key("collectives", measurements.collectives);
}

void keys(auto& key, Is<Check> auto& check) {
    key("name", check.name);
    key("passed", check.passed);
    key("trials", check.trials);
    key("violations", check.violations);
    key("detail", check.detail);
}

void keys(auto& key, Is<MixRate> auto& mix) {
    key("name", mix.name);
    key("committed", mix.committed);
    key("failed", mix.failed);
    key("seconds", mix.seconds);
    key("committed_per_second", mix.committed_per_second);
    key("p50_microseconds", mix.p50);
    key("p99_microseconds", mix.p99);
}

void keys(auto& key, Is<AlgorithmTime> auto& algorithm) {
    key("name", algorithm.name);
    key("repeats", algorithm.repeats);
    key("compute_seconds", algorithm.compute_seconds);
    key("projection_seconds", algorithm.projection_seconds);
}

void keys(auto& key, Is<ProviderResult> auto& result) {
    key("name", result.name);
    key("status", result.ending);
    key("cause", result.cause);
    key("step", result.step);
    key("libfabric", result.libfabric);
    key("seconds", result.seconds);
    key("checks", result.checks);
    key("fabric", result.fabric);
    key("scale", result.scale);
    key("mixes", result.mixes);
    key("algorithms", result.algorithms);
}

void keys(auto& key, Is<Device> auto& device) {
    key("name", device.name);
    key("description", device.description);
    key("software", device.software);
}

void keys(auto& key, Is<Hardware> auto& hardware) {
    key("hosts", hardware.hosts);
    key("processor", hardware.processor);
    key("cpus", hardware.cpus);
    key("memory_bytes", hardware.memory_bytes);
    key("system", hardware.system);
    key("kernel", hardware.kernel);
    key("rdma_devices", hardware.rdma_devices);
}

void keys(auto& key, Is<Versions> auto& versions) {
    key("gdi", versions.gdi);
    key("compiler", versions.compiler);
    key("pmix", versions.pmix);
}

void keys(auto& key, Is<Run> auto& run) {
    key("name", run.name);
    key("started", run.started);
    key("emulated", run.emulated);
    key("launcher", run.launcher);
    key("interface", run.interface);
    key("ranks", run.ranks);
    key("hosts", run.hosts);
    key("seconds_per_provider", run.seconds_per_provider);
    key("versions", run.versions);
    key("hardware", run.hardware);
    key("providers", run.providers);
}

using Json = nlohmann::ordered_json;

template <class T>
concept List = requires(T list) { list.emplace_back(); };

template <class T>
Json encode(const T& value) {
    if constexpr (std::is_arithmetic_v<T> || Is<T, std::string>) {
        return value;
    } else if constexpr (Is<T, Ending>) {
        return kEndingNames.at(static_cast<size_t>(value));
    } else if constexpr (List<T>) {
        Json list = Json::array();
        for (const auto& item : value) list.push_back(encode(item));
        return list;
    } else {
        Json object;
        const auto key = [&](const char* name, const auto& member) { object[name] = encode(member); };
        keys(key, value);
        return object;
    }
}

std::string dumped(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

// The ordered kind takes quadratic time over an object with very many keys.
using Parsed = nlohmann::json;

// Where a value stands, as a chain up to the root, so that no text is made unless there is an error.
struct Place {
    const Place* parent = nullptr;
    const char* key = nullptr;
    size_t index = 0;

    std::string path() const {
        if (parent == nullptr) return {};
        const std::string above = parent->path();
        if (key == nullptr) return fmt::format("{}[{}]", above, index);
        return fmt::format("{}{}{}", above, above.empty() ? "" : ".", key);
    }
    Status expect(bool holds, std::string_view kind) const {
        return holds ? Status() : error(GDI_ERROR_FILE_FORMAT, "is damaged: {} is not {}", path(), kind);
    }
};

template <class T>
Status decode(const Parsed& json, const Place& place, T& value);

template <class T>
Status decode_member(const Parsed& object, const Place& place, T& member) {
    const auto found = object.find(place.key);
    if (found == object.end()) return error(GDI_ERROR_FILE_FORMAT, "is damaged: {} is missing", place.path());
    return decode(*found, place, member);
}

template <class T>
Status decode(const Parsed& json, const Place& place, T& value) {
    if constexpr (Is<T, bool>) {
        GDI_TRY(place.expect(json.is_boolean(), "true or false"));
        value = json.get<bool>();
    } else if constexpr (Is<T, uint64_t>) {
        GDI_TRY(place.expect(json.is_number_unsigned(), "a whole number of 0 or more"));
        value = json.get<uint64_t>();
    } else if constexpr (Is<T, double>) {
        value = json.is_number() ? json.get<double>() : -1;
        return place.expect(value == 0 || (value >= 1e-12 && value <= 1e18), "0 or a number from 1e-12 to 1e18");
    } else if constexpr (Is<T, std::string>) {
        GDI_TRY(place.expect(json.is_string(), "a string"));
        value = json.get<std::string>();
    } else if constexpr (Is<T, Ending>) {
        const auto found = std::ranges::find(kEndingNames, json.is_string() ? json.get<std::string>() : "");
        GDI_TRY(place.expect(found != kEndingNames.end(), "one of unfinished, complete, failed and skipped"));
        value = static_cast<Ending>(found - kEndingNames.begin());
    } else if constexpr (List<T>) {
        GDI_TRY(place.expect(json.is_array(), "an array"));
        value.clear();
        for (size_t i = 0; i < json.size(); ++i) GDI_TRY(decode(json[i], {&place, nullptr, i}, value.emplace_back()));
    } else {
        GDI_TRY(place.expect(json.is_object(), "an object"));
        Status status;
        const auto key = [&](const char* name, auto& member) {
            if (status.ok()) status = decode_member(json, {&place, name}, member);
        };
        keys(key, value);
        return status;
    }
    return {};
}

Status not_a_study(std::string_view reason) {
    return error(GDI_ERROR_FILE_FORMAT, "is not a study: {}; give a study.json that gdi study wrote, or its folder",
                 reason);
}

Status parse_object(std::string_view text, Parsed& json) {
    if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF") || text.substr(0, 2).find('\0') != text.npos) {
        return error(GDI_ERROR_FILE_FORMAT, "is in UTF-16 or UTF-32, or is no text at all; a study is in UTF-8");
    }
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    const size_t first = text.find_first_not_of(" \t\r\n");
    if (first == std::string_view::npos) return not_a_study("it is empty");
    if (text[first] != '{') return not_a_study("it does not start as a JSON object does");
    // The parser would take a null byte for the end.
    size_t fault = text.find('\0');
    bool bad_encoding = false;
    try {
        json = Parsed::parse(text);
    } catch (const Parsed::parse_error& trouble) {
        fault = std::min(fault, trouble.byte - 1);
        bad_encoding = std::string_view(trouble.what()).find("ill-formed UTF-8") != std::string_view::npos;
    } catch (const Parsed::out_of_range&) {
        return error(GDI_ERROR_FILE_FORMAT, "is damaged: it has a number that is too large");
    }
    if (fault == std::string_view::npos) return {};
    if (fault >= text.size()) return error(GDI_ERROR_FILE_FORMAT, "is damaged: it ends too early; copy it again");
    return error(GDI_ERROR_FILE_FORMAT, "is damaged: line {} is not valid {}",
                 1 + std::ranges::count(text.substr(0, fault), '\n'), bad_encoding ? "UTF-8" : "JSON");
}

template <class T>
Status parse_as(std::string_view text, T& value) {
    Parsed json;
    GDI_TRY(parse_object(text, json));
    return decode(json, {}, value);
}

}  // namespace

std::string to_json(const Measurements& measurements) {
    return dumped(encode(measurements));
}

std::string to_json(const ProviderResult& result) {
    return dumped(encode(result));
}

std::string to_json(const Hardware& hardware) {
    return dumped(encode(hardware));
}

std::string to_json(const Study& study) {
    Json json;
    json["format"] = kFormatName;
    json["version"] = kStudyVersion;
    json["runs"] = encode(study.runs);
    return dumped(json);
}

Status from_json(std::string_view text, ProviderResult& result) {
    return parse_as(text, result);
}

Status from_json(std::string_view text, Hardware& hardware) {
    return parse_as(text, hardware);
}

Status from_json(std::string_view text, Study& study) {
    Parsed json;
    GDI_TRY(parse_object(text, json));
    const Place root;
    std::string format;
    if (!decode_member(json, {&root, "format"}, format).ok() || format != kFormatName) {
        return not_a_study(fmt::format(R"(it lacks "format": "{}")", kFormatName));
    }
    uint64_t version = 0;
    GDI_TRY(decode_member(json, {&root, "version"}, version));
    GDI_TRY((Place{&root, "version"}.expect(version > 0, "1 or more")));
    if (version > kStudyVersion) {
        return error(GDI_ERROR_FILE_FORMAT,
                     "has version {} of the format, and this gdi reads up to {}; use a newer gdi", version,
                     kStudyVersion);
    }
    GDI_TRY(decode_member(json, {&root, "runs"}, study.runs));
    return study.runs.empty() ? error(GDI_ERROR_FILE_FORMAT, "is damaged: it has no run") : Status();
}

}  // namespace gdi::study
