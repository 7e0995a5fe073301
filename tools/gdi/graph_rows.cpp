#include "graph_rows.hpp"

#include "gdi/bulk/file_values.hpp"

namespace gdi::command {
namespace {

// A round ends with the vertex that passes this many bytes.
constexpr size_t kRowRoundSize = size_t{1} << 20;
constexpr size_t kRowOverhead = 32;

}  // namespace

GraphRows::GraphRows(Database& database, Naming naming, Meter meter)
    : database_(database),
      naming_(std::move(naming)),
      meter_(meter),
      label_numbers_(size_t{kLastCatalogNumber} + 1),
      property_numbers_(size_t{kLastCatalogNumber} + 1),
      targets_(database.job().size()) {
    for (const Label* label : database.catalog().labels.all()) {
        label_numbers_[number(label->id)] = static_cast<uint32_t>(schema_.labels.size());
        schema_.labels.push_back(label->name);
    }
    for (const PropertyType* type : database.catalog().properties.all()) {
        property_numbers_[number(type->id)] = static_cast<uint32_t>(schema_.properties.size());
        schema_.properties.push_back(bulk::file_property(*type));
    }
}

formats::Row GraphRows::row_from(Records first, Records second) {
    formats::Row row;
    labels_.clear();
    values_.clear();
    value_bytes_.clear();
    for (const Records records : {first, second}) {
        for (const Record record : records) {
            if (record.key.is_label()) {
                labels_.push_back(label_numbers_[number(record.key.label())]);
            } else if (record.key.property() == PropertyId::id) {
                row.id = as_text(record.value);
            } else {
                const uint32_t property = property_numbers_[number(record.key.property())];
                const Bytes value = bulk::file_value(schema_.properties[property].type, record.value, scratch_);
                values_.push_back({property, text_bytes(value_bytes_.keep(as_text(value)))});
            }
        }
    }
    row.labels = labels_;
    row.values = values_;
    return row;
}

formats::Row GraphRows::row_of(LocalVertex& vertex) {
    return row_from(vertex.section(kIdentity), vertex.section(kProperties));
}

Status GraphRows::walk(const std::function<size_t(LocalVertex&)>& take, const Pause& end_round) {
    LocalVertex vertex(database_.pool());
    const uint32_t primaries = database_.pool().local_frontier().primaries;
    uint32_t block = 0;
    do {
        for (size_t size = 0; block < primaries && size < kRowRoundSize; ++block) {
            if (vertex.open(block)) size += take(vertex);
        }
        GDI_TRY(end_round());
        meter_.reach(block);
    } while (database_.communicator().allreduce(block < primaries ? 1 : 0, collectives::Op::max) != 0);
    return {};
}

Status GraphRows::for_each_vertex(const Visit& visit, const Pause& pause) {
    const auto take = [&](LocalVertex& vertex) {
        const std::string key = naming_(vertex);
        formats::Row row = row_of(vertex);
        row.key = key;
        visit(row);
        return kRowOverhead + vertex.header().identity_size + vertex.header().properties_size;
    };
    return walk(take, pause);
}

size_t GraphRows::gather_edges(LocalVertex& vertex, const Choice& choose) {
    size_t size = 0;
    std::optional<std::string_view> origin;
    vertex.for_each_entry([&](Slot, Entry entry) {
        if (!entry.is_origin() || !choose(vertex.pointer(), entry.neighbour())) return;
        if (!origin) origin = edge_bytes_.keep(naming_(vertex));
        const Bytes records = text_bytes(edge_bytes_.keep(as_text(vertex.edge_records(entry).bytes())));
        edges_.push_back({*origin, entry.neighbour().rank(), entry.directed(), records});
        targets_[number(entry.neighbour().rank())].push_back(entry.neighbour().block());
        size += kRowOverhead + origin->size() + records.size();
    });
    return size;
}

void GraphRows::visit_gathered(const Visit& visit) {
    collectives::Communicator& communicator = database_.communicator();
    const auto asked = communicator.alltoallv(targets_);
    std::vector<Buffer> keys(communicator.size());
    LocalVertex target(database_.pool());
    for (uint32_t rank = 0; rank < communicator.size(); ++rank) {
        for (const uint32_t block : asked[rank]) {
            target.open(block);
            append_record(keys[rank], PropertyId::id, text_bytes(naming_(target)));
        }
        targets_[rank].clear();
    }
    const auto answers = communicator.alltoallv(keys);
    std::vector<uint64_t> next = answers.offsets;
    for (const Edge& edge : edges_) {
        uint64_t& at = next[number(edge.target_rank)];
        const Record answer = *Records::Iterator(&answers.values[at]);
        at += answer.whole.size();
        formats::Row row = row_from(edge.records, {});
        row.key = edge.origin;
        row.target_key = as_text(answer.value);
        row.undirected = !edge.directed;
        visit(row);
    }
    edges_.clear();
    edge_bytes_.clear();
}

Status GraphRows::for_each_edge(const Choice& choose, const Visit& visit, const Pause& pause) {
    const auto end_round = [&] {
        visit_gathered(visit);
        return pause();
    };
    return walk([&](LocalVertex& vertex) { return gather_edges(vertex, choose); }, end_round);
}

}  // namespace gdi::command
