#include "gdi/bulk/generator.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>

#include "gdi/bulk/edge_list.hpp"
#include "gdi/bulk/kronecker.hpp"

namespace gdi::bulk {
namespace {

constexpr uint64_t kMostGeneratedNames = 10'000;
constexpr uint64_t kMostEdgeFactor = 1U << 20;
constexpr uint64_t kMostGeneratedBytes = 1U << 24;
constexpr uint64_t kLongestText = 16;

enum class ValueKind : uint8_t { integer, fraction, text, bytes };

ValueKind kind_of(const GeneratorOptions& options, uint64_t type) {
    return options.property_size != 0 ? ValueKind::bytes : static_cast<ValueKind>(type % 3);
}

PropertyType generated_type(const GeneratorOptions& options, uint64_t index) {
    constexpr std::array<GDI_Datatype, 4> kOfKind{GDI_UINT64_T, GDI_DOUBLE, GDI_CHAR, GDI_BYTE};
    const ValueKind kind = kind_of(options, index);
    return {.name = generated_property(index),
            .datatype = kOfKind[static_cast<size_t>(kind)],
            .size_rule = kind == ValueKind::text ? GDI_NO_SIZE_LIMIT : GDI_FIXED_SIZE,
            .count = kind == ValueKind::text ? 0 : std::max<size_t>(options.property_size, 1)};
}

// Makes the labels and properties of a vertex or an edge, from its own random numbers.
class Decorator {
public:
    explicit Decorator(const GeneratorOptions& options) : options_(options) {}

    Status prepare(Loader& loader) {
        for (uint64_t i = 0; i < options_.labels; ++i)
            GDI_TRY(loader.label(generated_label(i), labels_.emplace_back()));
        for (uint64_t i = 0; i < options_.property_types; ++i) {
            GDI_TRY(loader.property_type(generated_type(options_, i), types_.emplace_back()));
        }
        return options_.weights ? weight_type(loader, weight_) : Status();
    }

    void add_labels(Random& random, uint64_t count, Buffer& list) const {
        pick(random, count, labels_.size(), [&](uint64_t index) { append_record(list, labels_[index]); });
    }
    void add_properties(Random& random, uint64_t count, Buffer& list) {
        pick(random, count, types_.size(),
             [&](uint64_t index) { append_record(list, types_[index], make_value(random, kind_of(options_, index))); });
    }
    void add_weight(Random& random, Buffer& list) const {
        if (options_.weights) append_record(list, weight_, bytes_of(1 - random.fraction()));
    }

private:
    // Visits `count` distinct numbers below `among`, in ascending order, with every such choice equally likely.
    template <class Visit>
    static void pick(Random& random, uint64_t count, uint64_t among, Visit&& visit) {
        if (count == 1 && among > 0) return visit(random.below(among));
        for (uint64_t index = 0; index < among && count > 0; ++index) {
            if (count < among - index && random.below(among - index) >= count) continue;
            visit(index);
            --count;
        }
    }

    Bytes make_value(Random& random, ValueKind kind) {
        value_.resize(round_up(std::max(options_.property_size, kLongestText), sizeof(uint64_t)));
        if (kind == ValueKind::bytes) {
            for (size_t at = 0; at < value_.size(); at += sizeof(uint64_t)) store(&value_[at], random.next());
            return Bytes(value_).first(options_.property_size);
        }
        if (kind == ValueKind::text) {
            const MutableBytes text = MutableBytes(value_).first(4 + random.below(kLongestText - 3));
            for (std::byte& letter : text) letter = static_cast<std::byte>('a' + random.below(26));
            return text;
        }
        if (kind == ValueKind::integer) store(value_.data(), random.below(1000));
        if (kind == ValueKind::fraction) store(value_.data(), random.fraction());
        return Bytes(value_).first(sizeof(uint64_t));
    }

    const GeneratorOptions& options_;
    std::vector<LabelId> labels_;
    std::vector<PropertyId> types_;
    PropertyId weight_{};
    Buffer value_;
};

class DecimalId {
public:
    Bytes of(uint64_t vertex) {
        const char* end = std::to_chars(digits_.data(), digits_.data() + digits_.size(), vertex).ptr;
        return bytes_at(digits_.data(), static_cast<size_t>(end - digits_.data()));
    }

private:
    std::array<char, 20> digits_{};
};

// Rows 0 to count - 1, of which each rank makes a range.
template <class Row>
class Generated : public Source<Row> {
public:
    Generated(const fabric::Job& job, uint64_t count, const GeneratorOptions& options, Decorator& decorator,
              Meter meter)
        : options_(options),
          decorator_(decorator),
          meter_(meter),
          first_(std::min(count, divide_up(count, job.size()) * number(job.rank()))),
          next_(first_),
          end_(std::min(count, next_ + divide_up(count, job.size()))),
          key_(Random(options.seed).next() ^ mix(std::is_same_v<Row, VertexRow> ? 1 : 2)) {
        meter.begin(std::is_same_v<Row, VertexRow> ? "generating vertices" : "generating edges", end_ - first_);
    }

    bool feed(Sink<Row>& sink) final {
        for (size_t bytes = 0; next_ < end_ && bytes < (1U << 16); ++next_) {
            Random random(key_ + next_);
            records_.clear();
            sink.add(make(next_, random));
            bytes += 64 + records_.size();
        }
        meter_.reach(next_ - first_);
        return next_ < end_;
    }
    std::string where(Position /*position*/) const final { return "the generated graph"; }

protected:
    virtual Row make(uint64_t index, Random& random) = 0;

    const GeneratorOptions& options_;
    Decorator& decorator_;
    Buffer records_;

private:
    Meter meter_;
    uint64_t first_;
    uint64_t next_;
    uint64_t end_;
    uint64_t key_;
};

class GeneratedVertices final : public Generated<VertexRow> {
public:
    using Generated::Generated;

private:
    VertexRow make(uint64_t index, Random& random) override {
        decorator_.add_labels(random, options_.labels_per_vertex, records_);
        const size_t labels = records_.size();
        decorator_.add_properties(random, options_.properties_per_vertex, records_);
        return {index, id_.of(index), Bytes(records_).first(labels), Bytes(records_).subspan(labels), private_space(0)};
    }

    DecimalId id_;
};

class GeneratedEdges final : public Generated<EdgeRow> {
public:
    using Generated::Generated;

private:
    EdgeRow make(uint64_t index, Random& random) override {
        decorator_.add_weight(random, records_);
        decorator_.add_labels(random, options_.labels_per_edge, records_);
        decorator_.add_properties(random, options_.properties_per_edge, records_);
        const auto [origin, target] = ends_(index);
        return {index,
                {origin_.of(origin), private_space(0)},
                {target_.of(target), private_space(0)},
                !options_.undirected,
                Bytes(records_)};
    }

    KroneckerEdges ends_{static_cast<uint32_t>(options_.scale), options_.seed};
    DecimalId origin_;
    DecimalId target_;
};

Status check_at_most(std::string_view what, uint64_t value, uint64_t most) {
    if (value <= most) return {};
    return error(GDI_ERROR_RANGE, "the {} of a generated graph is {}; it must be at most {}", what, value, most);
}

Status check_generator(const Database& database, const GeneratorOptions& options) {
    GDI_TRY(check_at_most("scale", options.scale, KroneckerEdges::kMaxScale));
    GDI_TRY(check_at_most("edge factor", options.edge_factor, kMostEdgeFactor));
    GDI_TRY(check_at_most("number of labels", options.labels, kMostGeneratedNames));
    GDI_TRY(check_at_most("number of property types", options.property_types, kMostGeneratedNames));
    GDI_TRY(check_at_most("property size", options.property_size,
                          kMostGeneratedBytes / std::max<uint64_t>(options.property_types, 1)));

    // Vertex rows are gathered before they get blocks, so those that cannot fit must not be made at all.
    const bgdl::Pool& pool = database.pool();
    const uint64_t properties = std::min(options.properties_per_vertex, options.property_types);
    const uint64_t blocks_each = std::max<uint64_t>(properties * options.property_size / pool.block_size(), 1);
    const uint64_t vertices = uint64_t{1} << options.scale;
    if (vertices / database.job().size() <= pool.blocks_per_rank() / blocks_each) return {};
    return error(GDI_ERROR_NO_MEMORY,
                 "the block pool is full: {} vertices need more than its {} blocks per rank; give the database more "
                 "memory or more ranks",
                 vertices, pool.blocks_per_rank());
}

}  // namespace

std::string generated_label(uint64_t index) {
    return fmt::format("Label{}", index);
}

std::string generated_property(uint64_t index) {
    return fmt::format("property{}", index);
}

Status generate(Database& database, const GeneratorOptions& options, Report& report, Meter meter) {
    Options how;
    how.dedupe = options.dedupe;
    how.meter = meter;
    return load(database, "generating a graph", how, report, [&](Loader& loader) -> Status {
        GDI_TRY(check_generator(database, options));
        Decorator decorator(options);
        GDI_TRY(decorator.prepare(loader));
        GeneratedVertices vertices(database.job(), uint64_t{1} << options.scale, options, decorator, meter);
        GDI_TRY(loader.add(vertices));
        GeneratedEdges edges(database.job(), options.edge_factor << options.scale, options, decorator, meter);
        return loader.add(edges);
    });
}

}  // namespace gdi::bulk
